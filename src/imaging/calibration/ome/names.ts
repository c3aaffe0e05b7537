/** Under such a name, a file may be one of a set, and the XML may know it by that name alone. */
export function isOmeTiffName(fileName: string): boolean {
  return /\.ome\.(tiff?|tf[28]|btf)$/i.test(fileName);
}

/** The file that holds the OME-XML for a set of TIFFs. */
export function isCompanionName(fileName: string): boolean {
  return /\.companion\.ome$/i.test(fileName);
}
