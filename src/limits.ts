/** The largest inputs accepted. Each is checked before the memory is spent; docs/limits.md lists them. */
export const LIMITS = {
  pixelsPerImage: 300_000_000,
  imageFileBytes: 2_000_000_000,
  pagesPerFile: 10_000,
  /** A 16-bit label image can number no more. */
  grainsPerImage: 65_535,
  /** Pixel sides on the boundary of one grain, holes included, and of all the grains of an image. */
  outlinePixelsPerGrain: 4_000_000,
  outlinePixelsPerImage: 100_000_000,
  piecesAndHolesPerGrain: 100_000,
  /** In `read.region`: the corners of a polygon, and the stretches of specimen in all the rows of a mask. */
  regionCorners: 2_000,
  regionRuns: 200_000,
  /** The tags of a DM3 or DM4 file, or the tiles of a CZI file. */
  entriesPerFile: 1_000_000,
  sidecarBytes: 1_000_000,
  /** TIA's side-car holds a copy of each picture. */
  emiBytes: 500_000_000,
  tableBytes: 200_000_000,
  /** All the parts of an .xlsx file, unpacked. */
  workbookBytes: 100_000_000,
  tableRows: 100_000,
  tableColumns: 10_000,
  tableCells: 20_000_000,
  clusters: 100,
  /** For two clusters; the exact method keeps 2ⁿ numbers. */
  exactItems: 24,
  /** The linkages, the Gibbs samplers and Pseed compare every pair of rows; a linkage of this many takes a minute. */
  pairwiseMethodRows: 3_000,
  /** Rows times columns, for k-means and the other classical methods. */
  classicalMethodCells: 2_000_000,
  experimentSets: 50_000,
  /** A result, a model or a review file. */
  storedFileBytes: 500_000_000,
  /** An ONNX file given as `segment.weights`. */
  weightsBytes: 200_000_000,
  /** One change sent by the review page. */
  reviewRequestBytes: 4_000_000,
  pipelineBytes: 1_000_000,
  pipelineDepth: 16,
  /** States in the uncertainty class of a fitted model. */
  modelStates: 50_000,
} as const;
