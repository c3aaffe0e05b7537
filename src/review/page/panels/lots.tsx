/** Each lot's verdict, figures and size curve, and the images of the lot that is open. */
import { useSignal } from '@preact/signals';
import { scaleLinear, scaleLog } from 'd3-scale';
import { area } from 'd3-shape';
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { Verdict } from '../../../qc/schema.js';
import { formatNumber } from '../../../qc/verdict/wording.js';
import { counted } from '../../../words.js';
import type { ListedImage, ListedLot, LotFigures } from '../../protocol/answers.js';
import { imageName, lot as openLot, openImage } from '../state/image.js';
import { lots } from '../state/session.js';

const CURVE = { width: 250, height: 34 };
/** More rows are drawn when they are asked for. */
const AT_A_TIME = 50;
const HEADLINES = 3;

function Badge({ verdict }: { verdict: Verdict }): VNode {
  return <span class={`badge ${verdict}`}>{verdict[0].toUpperCase() + verdict.slice(1)}</span>;
}

function Curve({ curve, unit }: LotFigures): VNode | null {
  if (!curve) return null;
  const { diameters, density } = curve;
  const ends = [diameters[0], diameters[diameters.length - 1]];
  const x = scaleLog(ends, [0, CURVE.width]);
  const y = scaleLinear([0, Math.max(...density)], [CURVE.height, 2]);
  const shape = area<number>(
    (_, i) => x(diameters[i]),
    CURVE.height,
    (value) => y(value),
  );
  const [from, to] = ends.map(formatNumber);
  return (
    <svg
      class="curve"
      viewBox={`0 0 ${CURVE.width} ${CURVE.height + 13}`}
      role="img"
      aria-label={`Sizes by number, from ${from} to ${to} ${unit.symbol}`}
    >
      <path d={shape(density) ?? ''} />
      <text y={CURVE.height + 11}>{from}</text>
      <text x={CURVE.width} y={CURVE.height + 11} text-anchor="end">
        {to} {unit.symbol}
      </text>
    </svg>
  );
}

function Findings({ figures, marks, reasons, warnings, verdictBefore }: LotFigures): VNode {
  const limited = figures.flatMap(({ limit, ...figure }) => (limit ? { ...figure, limit } : []));
  return (
    <div class="findings">
      {limited.map(({ label, text, limit }) => (
        <p key={label} class="limit">
          <span>
            {label}: {text} <span class="muted">({limit.text})</span>
          </span>
          <Badge verdict={limit.verdict} />
        </p>
      ))}
      {verdictBefore && <p>Without the corrections: {verdictBefore}.</p>}
      {[...reasons, ...marks].map((reason) => (
        <p key={reason}>{reason}</p>
      ))}
      {warnings.length > 0 && (
        <details>
          <summary>{counted(warnings.length, 'warning')} on the lot</summary>
          {warnings.map((warning) => (
            <p key={warning}>{warning}</p>
          ))}
        </details>
      )}
    </div>
  );
}

function ImageRow({ image, lot }: { image: ListedImage; lot: string }): VNode {
  const { name, standing, editCount } = image;
  const isOpen = name === imageName.value;
  const button = useRef<HTMLButtonElement>(null);
  useEffect(() => void (isOpen && button.current?.scrollIntoView({ block: 'nearest' })), [isOpen]);
  return (
    <li>
      <button
        ref={button}
        aria-current={isOpen}
        tabIndex={isOpen ? 0 : -1}
        title={name}
        onClick={() => openImage(name)}
      >
        <span class="name">{name.startsWith(`${lot}/`) ? name.slice(lot.length + 1) : name}</span>
        {editCount > 0 && <span class="edits">{counted(editCount, 'edit')}</span>}
        {standing !== 'ok' && <span class={`tag ${standing.replace(' ', '-')}`}>{standing}</span>}
      </button>
    </li>
  );
}

function Some<Item>(props: { items: Item[]; upTo: number; noun: string; draw(item: Item): VNode }): VNode {
  const { items, upTo, noun, draw } = props;
  const asked = useSignal(AT_A_TIME);
  const count = Math.max(asked.value, AT_A_TIME * Math.ceil((upTo + 2) / AT_A_TIME));
  return (
    <ul>
      {items.slice(0, count).map(draw)}
      {items.length > count && (
        <li>
          <button class="more" onClick={() => (asked.value = count + 4 * AT_A_TIME)}>
            {counted(items.length - count, `more ${noun}`)}
          </button>
        </li>
      )}
    </ul>
  );
}

function LotCard({ lot }: { lot: ListedLot }): VNode {
  const { name, images, figures, isStale } = lot;
  const isOpen = name === openLot.value?.name;
  const count = (...standings: string[]): number =>
    images.filter(({ standing }) => standings.includes(standing)).length;
  const flagged = count('failed', 'empty', 'doubtful', 'other unit');
  const tally = [
    counted(images.length, 'image'),
    figures && counted(figures.grainCount, 'whole grain'),
    flagged > 0 && `${flagged} flagged`,
    count('checked') > 0 && `${count('checked')} checked`,
  ];
  return (
    <li class={`lot ${isOpen ? 'open' : ''}`}>
      <section aria-label={`Lot ${name}`} aria-busy={isStale}>
        <h2>
          <button aria-expanded={isOpen} title={name} onClick={() => openImage(images[0].name)}>
            <span class="name">{name}</span>
            {figures?.verdict ? (
              <Badge verdict={figures.verdict} />
            ) : (
              <span class="edits">{figures ? 'no verdict' : '…'}</span>
            )}
          </button>
        </h2>
        <dl class="figures">
          {figures?.figures.slice(0, HEADLINES).map(({ label, value, text, interval, before }) => (
            <div key={label}>
              <dt>{label}</dt>
              <dd>
                <data value={String(value)}>{text}</data>
                {isOpen && <small title="95% interval">{interval}</small>}
                {isOpen && before && <small>was {before}</small>}
              </dd>
            </div>
          ))}
        </dl>
        {figures && <Curve {...figures} />}
        <p class="tally">{tally.filter(Boolean).join(', ')}</p>
        {isOpen && figures && <Findings {...figures} />}
        {isOpen && (
          <div class="images">
            <Some
              items={images}
              upTo={images.findIndex((image) => image.name === imageName.value)}
              noun="image"
              draw={(image) => <ImageRow key={image.name} image={image} lot={name} />}
            />
          </div>
        )}
      </section>
    </li>
  );
}

export function Lots(): VNode {
  const upTo = lots.value.findIndex(({ name }) => name === openLot.value?.name);
  return (
    <nav class="lots" aria-label="Lots and images">
      <Some items={lots.value} upTo={upTo} noun="lot" draw={(lot) => <LotCard key={lot.name} lot={lot} />} />
    </nav>
  );
}
