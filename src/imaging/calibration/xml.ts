/** The XML that instruments leave in tags, which is often padded, cut short or not well formed. */
import sax from 'sax';

/** Names are without their namespace prefix. */
export interface XmlElement {
  name: string;
  attributes: Partial<Record<string, string>>;
  children: XmlElement[];
  text: string;
}

/** The first element called `root`, with as much of its content as can be read. */
export function parseXml(text: string, root: string): XmlElement | undefined {
  const start = text.search(new RegExp(`<(\\w{1,16}:)?${root}[\\s>]`));
  if (start < 0) return undefined;
  const document: XmlElement = { name: '', attributes: {}, children: [], text: '' };
  const open = [document];
  const parser = sax.parser(true);
  parser.onerror = () => parser.resume();
  parser.onopentag = ({ name, attributes }) => {
    const element: XmlElement = {
      name: name.slice(name.indexOf(':') + 1),
      attributes: attributes as Record<string, string>,
      children: [],
      text: '',
    };
    open[open.length - 1].children.push(element);
    open.push(element);
  };
  parser.onclosetag = () => open.length > 1 && open.pop();
  parser.ontext = (content) => (open[open.length - 1].text += content.trim());
  parser.write(text.slice(start)).flush();
  return document.children.at(0);
}

export function childrenOf(element: XmlElement | undefined, name: string): XmlElement[] {
  return element?.children.filter((child) => child.name === name) ?? [];
}

/** The first element down a path of names, such as `BinaryResult/PixelSize/X`. */
export function elementAt(element: XmlElement | undefined, path: string): XmlElement | undefined {
  return path
    .split('/')
    .reduce((parent, name) => parent?.children.find((child) => child.name === name), element);
}

/** The first element of that name at any depth, the shallowest first. */
export function elementNamed(element: XmlElement | undefined, name: string): XmlElement | undefined {
  const queue = element ? [element] : [];
  for (const one of queue) {
    if (one.name === name) return one;
    for (const child of one.children) queue.push(child);
  }
  return undefined;
}
