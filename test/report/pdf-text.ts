import { inflateSync } from 'node:zlib';

/** Reads back what pdfkit wrote: for each page, its text with no white space, and its drawing commands. */
export function pagesOf(bytes) {
  const source = Buffer.from(bytes).toString('latin1');
  const objectOf = (id) => {
    const start = source.indexOf(`\n${id} 0 obj\n`);
    return source.slice(start, source.indexOf('\nendobj\n', start));
  };
  const follow = (object, key) => objectOf(object.match(`/${key} (\\d+) 0 R`)[1]);
  const streamOf = (object) =>
    inflateSync(Buffer.from(object.match(/stream\n(.*)\nendstream/s)[1], 'latin1')).toString('latin1');
  const charactersOf = (font) =>
    [...streamOf(follow(font, 'ToUnicode')).matchAll(/\[(<.*?>)\]/g)]
      .flatMap(([, range]) => range.match(/<.*?>/g))
      .map((hex) => Buffer.from(hex.replace(/\W/g, ''), 'hex').swap16().toString('utf16le'));

  return [...source.match(/\/Kids \[(.*?)\]/s)[1].matchAll(/(\d+) 0 R/g)].map(([, id]) => {
    const page = objectOf(id);
    const commands = streamOf(follow(page, 'Contents'));
    const fonts = {};
    let [font, text] = [[], ''];
    for (const [, name, shown] of commands.matchAll(/\/(F\d+) [\d.]+ Tf|\[(<.*)\] TJ/g)) {
      if (name) font = fonts[name] ??= charactersOf(follow(follow(page, 'Resources'), name));
      for (const [hex] of shown?.matchAll(/(?<=<)\w+/g) ?? [])
        text += hex.replace(/.{4}/g, (glyph) => font[parseInt(glyph, 16)]);
    }
    return { text: unspaced(text), commands };
  });
}

/** Where a line breaks is the layout's business. */
export function unspaced(text) {
  return text.replace(/[\s\u200b]/g, '');
}
