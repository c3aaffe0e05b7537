/** Builds HTML and SVG in which every plain string is text, so that no name or cell can become markup. */

export class Markup {
  constructor(readonly source: string) {}
}

export type MarkupContent = Markup | string | null | false | readonly MarkupContent[];
export type Attributes = Record<string, string | number | boolean | undefined>;

/** Control characters are illegal in XML, and direction overrides would reorder the text around a name. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu;
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Text with line breaks and tabs as spaces, and anything else unprintable as the replacement character. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => (/\s/.test(character) ? ' ' : '\ufffd'));
}

function escaped(text: string): string {
  return printable(text).replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

export function sourceOf(content: MarkupContent): string {
  if (!content) return '';
  if (typeof content === 'string') return escaped(content);
  return content instanceof Markup ? content.source : content.map(sourceOf).join('');
}

function attributeSource([name, value]: [string, Attributes[string]]): string {
  if (value === undefined || value === false) return '';
  if (value === true) return ` ${name}`;
  return ` ${name}="${typeof value === 'number' ? Math.round(value * 100) / 100 : escaped(value)}"`;
}

/** An element; one given no content closes itself. Numbers in attributes are rounded to hundredths. */
export function tag(name: string, attributes: Attributes, ...content: MarkupContent[]): Markup {
  const opening = name + Object.entries(attributes).map(attributeSource).join('');
  return new Markup(content.length === 0 ? `<${opening}/>` : `<${opening}>${sourceOf(content)}</${name}>`);
}
