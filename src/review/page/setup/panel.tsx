/** The settings that can be made on the page. They are saved as a pipeline file. */
import type { VNode } from 'preact';
import { MEASURE_NAMES, MEASURES } from '../../../grains/measures/registry.js';
import { QUANTITIES, SIZE_SHARE_NAMES } from '../../../qc/quantities.js';
import { formatNumber } from '../../../qc/verdict/wording.js';
import type { ShownSettings } from '../../protocol/answers.js';
import type { SettingChanges } from '../../protocol/requests.js';
import { ask } from '../state/client.js';
import { facts, imageName, trial } from '../state/image.js';
import { operator, say, settings, hasName, watched } from '../state/session.js';
import { lengthUnit, MEASURE_LABELS, showsOutlines } from '../state/view.js';
import { focusViewer } from '../viewer/camera.js';
import { chooseTool } from '../viewer/tools.js';
import { Form } from './form.js';
import { rangeChanges, type RangeKinds, Ranges, writtenAs } from './ranges.js';

type Fields = Record<string, string>;

const CHOICES = {
  method: [
    'Method',
    {
      auto: 'Automatic',
      network: 'Network',
      threshold: 'Threshold',
      mask: 'It is a mask',
      labels: 'It is a label image',
    },
  ],
  polarity: ['Grains are', { auto: 'Automatic', bright: 'Bright', dark: 'Dark' }],
  split: ['Split at necks', { auto: 'Automatic', true: 'Yes', false: 'No' }],
} as const;
const REPORT_FIELDS = { title: 'Title', sample: 'Sample', customer: 'Customer', lab: 'Laboratory' } as const;

async function save(changes: SettingChanges): Promise<void> {
  if (Object.keys(changes).length === 0) return say('Nothing has been changed.');
  if (!(await hasName())) return;
  const { message } = await watched(ask('setUp', { operator: operator.peek(), changes }));
  trial.value = null;
  say(message);
}

function Scale(): VNode {
  const { pixelSizeNm = null, pixelSizeSource } = facts.value?.row ?? {};
  const { symbol, perPixel } = lengthUnit.value;
  return (
    <section>
      <h3>Scale</h3>
      <p>
        {pixelSizeNm === null
          ? 'This image has no scale, so its sizes are in pixels.'
          : `A pixel of this image is ${formatNumber(perPixel)} ${symbol} (${pixelSizeSource}).`}
      </p>
      <button onClick={() => (chooseTool('scale'), focusViewer())}>Draw a line of known length</button>
    </section>
  );
}

function Limits({ qc }: ShownSettings): VNode {
  const { symbol } = lengthUnit.value;
  const units = {
    length: symbol,
    number: '',
    share: '%',
    density: symbol === 'px' ? '/Mpx' : symbol === 'nm' ? '/µm²' : '/mm²',
  };
  const choices = Object.fromEntries(
    Object.entries(QUANTITIES).map(([name, { label, kind }]) => [
      name,
      {
        label,
        unit: units[kind],
        sizeUnit: SIZE_SHARE_NAMES.some((share) => share === name) ? symbol : undefined,
      },
    ]),
  );
  const kinds: RangeKinds = { path: 'qc.specification', noun: 'limit', choices, saved: qc.specification };
  const submit = (fields: Fields): Promise<void> =>
    save({
      ...rangeChanges(kinds, fields),
      ...(fields.flagged !== qc.maxFlaggedImages && {
        'qc.maxFlaggedImages': writtenAs(fields.flagged || '0', '%'),
      }),
    });
  return (
    <section aria-label="Limits">
      <h3>Limits for every lot</h3>
      <Form actions={{ 'Save the limits': submit }}>
        <Ranges {...kinds} usual={['d50']} />
        <label>
          Flagged images allowed
          <input key={qc.maxFlaggedImages} name="flagged" class="short" defaultValue={qc.maxFlaggedImages} />
        </label>
      </Form>
    </section>
  );
}

function Method({ segment, keep }: ShownSettings): VNode {
  const { symbol } = lengthUnit.value;
  const units = { length: symbol, area: `${symbol}²`, '°': '', '': '' };
  const choices = Object.fromEntries(
    MEASURE_NAMES.map((name) => [name, { label: MEASURE_LABELS[name], unit: units[MEASURES[name].unit] }]),
  );
  const kinds: RangeKinds = { path: 'measure.keep', noun: 'filter', choices, saved: keep };
  const changesOf = (fields: Fields): SettingChanges => {
    const changes = rangeChanges(kinds, fields);
    for (const key of Object.keys(CHOICES) as (keyof typeof CHOICES)[]) {
      // The network has no use for the other two.
      const text = key !== 'method' && fields.method === 'network' ? 'auto' : fields[key];
      if (text !== String(segment[key]))
        changes[`segment.${key}`] = { true: true, false: false }[text] ?? text;
    }
    return changes;
  };
  const tryOut = async (fields: Fields): Promise<void> => {
    const image = imageName.peek() ?? '';
    const answer = await watched(ask('trial', { image, changes: changesOf(fields) }));
    if (image === imageName.peek()) [trial.value, showsOutlines.value] = [answer, true];
  };
  return (
    <section aria-label="Method and filter">
      <h3>Method and filter</h3>
      <Form actions={{ 'Try on this image': tryOut, 'Use for all': (fields) => save(changesOf(fields)) }}>
        {Object.entries(CHOICES).map(([key, [label, options]]) => {
          const chosen = String(segment[key as keyof typeof CHOICES]);
          return (
            <label key={key + chosen}>
              {label}
              <select name={key}>
                {Object.entries({ [chosen]: chosen, ...options }).map(([value, text]) => (
                  <option key={value} value={value}>
                    {text}
                  </option>
                ))}
              </select>
            </label>
          );
        })}
        <p class="muted">Only the threshold and masks use the last two. Keep only grains with:</p>
        <Ranges {...kinds} usual={['diameter']} />
      </Form>
    </section>
  );
}

function ReportFields({ report }: ShownSettings): VNode {
  const keys = Object.keys(REPORT_FIELDS) as (keyof typeof REPORT_FIELDS)[];
  const submit = (fields: Fields): Promise<void> =>
    save(
      Object.fromEntries(
        keys
          .filter((key) => fields[key] !== (report[key] ?? ''))
          .map((key) => [`report.${key}`, fields[key]]),
      ),
    );
  return (
    <section aria-label="Report">
      <h3>At the top of the report</h3>
      <Form actions={{ 'Save these': submit }}>
        {keys.map((key) => (
          <label key={key}>
            {REPORT_FIELDS[key]}
            <input key={report[key]} name={key} maxLength={300} defaultValue={report[key] ?? ''} />
          </label>
        ))}
      </Form>
    </section>
  );
}

export function SetupPanel(): VNode | null {
  const shown = settings.value;
  if (!shown) return null;
  return (
    <>
      <Scale />
      <Limits {...shown} />
      <Method {...shown} />
      <ReportFields {...shown} />
      {shown.file && (
        <p class="muted">
          These settings are in <code>{shown.file}</code>. To use them on other images, give that file as{' '}
          <code>--pipeline</code>.
        </p>
      )}
    </>
  );
}
