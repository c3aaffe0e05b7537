import { createHash } from 'node:crypto';
import type { Result } from '../result/schema.js';
import { describeReport } from './content/report.js';
import type { ReportContent } from './content/types.js';
import { renderBlock, terms } from './html/blocks.js';
import { SCRIPT } from './html/script.js';
import { STYLE } from './html/style.js';
import { Markup, sourceOf, tag } from './markup.js';
import { toneIcon } from './tones.js';

/** The page may fetch nothing, and run no script but its own. */
const POLICY = [
  "default-src 'none'",
  'img-src data:',
  "style-src 'unsafe-inline'",
  `script-src 'sha256-${createHash('sha256').update(SCRIPT).digest('base64')}'`,
].join('; ');

function head({ title, version, banner }: ReportContent): Markup {
  return tag(
    'head',
    {},
    tag('meta', { charset: 'utf-8' }),
    tag('meta', { name: 'generator', content: `granulo ${version}` }),
    tag('meta', { name: 'viewport', content: 'width=device-width, initial-scale=1' }),
    tag('meta', { 'http-equiv': 'Content-Security-Policy', content: POLICY }),
    tag('title', {}, `${title}: ${banner.headline}`),
    tag('link', { rel: 'icon', href: 'data:,' }),
    tag('style', {}, new Markup(STYLE)),
  );
}

function opening({ title, fields, banner, summary }: ReportContent): Markup {
  const filled = fields.filter(([, value]) => value !== '');
  return tag(
    'header',
    {},
    tag('h1', {}, title),
    terms(filled, 'fields'),
    tag(
      'div',
      { class: `banner ${banner.tone}` },
      new Markup(toneIcon(banner.tone, 'currentColor')),
      tag('div', {}, tag('h2', {}, banner.headline), tag('p', {}, banner.detail)),
    ),
    summary.map(renderBlock),
  );
}

/** The report as one HTML file that needs no network. It reads in full without its script. */
export async function renderHtml(result: Result): Promise<string> {
  const content = describeReport(result);
  const { sections, id, version } = content;
  const links = sections.map((section) => tag('a', { href: `#${section.id}` }, section.title));
  const parts = sections.map(({ id, title, blocks }) =>
    tag('section', { id }, tag('h2', {}, title), blocks.map(renderBlock)),
  );
  const body = tag(
    'body',
    {},
    opening(content),
    tag('nav', { 'aria-label': 'Sections' }, links),
    tag('main', {}, parts),
    tag('footer', {}, `End of report ${id} · granulo ${version}`),
    tag('script', {}, new Markup(SCRIPT)),
  );
  return `<!doctype html>\n${sourceOf(tag('html', { lang: 'en-GB' }, head(content), body))}\n`;
}
