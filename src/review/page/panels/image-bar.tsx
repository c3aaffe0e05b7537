/** The open image's name, its doubts, and the two decisions about it. */
import { computed } from '@preact/signals';
import type { VNode } from 'preact';
import { counted } from '../../../words.js';
import { isEdit, standing } from '../../edits/history.js';
import type { ImageResult } from '../../../result/image.js';
import { correct, corrections, takeBack, unsaved } from '../state/corrections.js';
import { facts, imageName, listed, sheet, stepImage, trial } from '../state/image.js';
import { dialog, say, signed } from '../state/session.js';
import { formatMeasure, lengthUnit } from '../state/view.js';

const acceptances = computed(() =>
  standing(corrections.value).filter(
    (one) => one.kind === 'accept' && one.outlines === sheet.value?.fingerprint,
  ),
);
const exclusions = computed(() => standing(corrections.value).filter(({ kind }) => kind === 'leaveOutImage'));
const isSaving = (): boolean => unsaved.peek().some((change) => 'action' in change && !isEdit(change.action));

export function toggleAccepted(): void {
  const outlines = sheet.peek()?.fingerprint;
  if (!outlines || trial.peek() || isSaving()) return;
  if (acceptances.peek().length > 0) return acceptances.peek().forEach(({ revision }) => takeBack(revision));
  correct({ kind: 'accept', outlines });
}

export function toggleLeftOut(): void {
  if (isSaving()) return;
  if (!listed.peek()?.sha256)
    say('This file cannot be read at all. Mend it or remove it, and start the review again.');
  else if (exclusions.peek().length > 0) exclusions.peek().forEach(({ revision }) => takeBack(revision));
  else signed(() => (dialog.value = 'leaveOut'));
}

function countsOf({
  grainCount,
  d50,
  pixelSizeNm,
}: Pick<ImageResult, 'grainCount' | 'd50' | 'pixelSizeNm'>): string {
  const median =
    d50 === null
      ? ''
      : `, D50 ${formatMeasure((d50 / (pixelSizeNm ?? 1)) * lengthUnit.value.perPixel, 'diameter')}`;
  return grainCount === null ? '' : counted(grainCount, 'grain') + median;
}

export function Remarks(): VNode | null {
  const [known, tried] = [facts.value, trial.value];
  if (!known) return null;
  const { row, lasting, copies } = known;
  if (tried) {
    return (
      <div class="remarks trial">
        <p>
          <strong>Trial, not saved: {countsOf(tried.row)}.</strong> Your corrections are not in it.{' '}
          {[tried.row.message, ...tried.row.warnings].join(' ')}
        </p>
        <button onClick={() => (trial.value = null)}>Close the trial</button>
      </div>
    );
  }
  const doubts = row.warnings.map((text) =>
    lasting.includes(text) ? `${text} Accepting does not lift this.` : text,
  );
  const lines = [
    ...(row.review?.leftOut
      ? [`Left out of every figure: ${row.review.leftOut}`]
      : [sheet.value && row.message, ...doubts]),
    listed.value?.standing === 'other unit' &&
      'It is not in the figures, because only some images of its lot have a scale. Give them all one.',
    row.sameFieldAs !== undefined &&
      `It shows the same field as ${row.sameFieldAs}, which is counted in its place.`,
    copies.length > 0 &&
      `Whatever you do here is also done to ${copies.join(', ')}, which has the same content.`,
  ].filter(Boolean);
  if (lines.length === 0) return null;
  return (
    <div class="remarks" tabIndex={0} role="note" aria-label="Remarks on this image">
      <p>{lines.join(' ')}</p>
    </div>
  );
}

export function ImageBar(): VNode {
  const row = facts.value?.row;
  const confidence = row?.outlineConfidence;
  const [isAccepted, isLeftOut] = [acceptances, exclusions].map(({ value }) => value.length > 0);
  return (
    <div class="imagebar">
      <button aria-label="Previous image" title="Previous image (P)" onClick={() => stepImage(-1)}>
        ‹
      </button>
      <button aria-label="Next image" title="Next image (N)" onClick={() => stepImage(1)}>
        ›
      </button>
      <div class="name">
        <h2 title={imageName.value ?? ''}>{imageName.value}</h2>
        <p>
          {row && countsOf(row)}
          {typeof confidence === 'number' && `, confidence ${Math.floor(100 * confidence)}%`}
        </p>
      </div>
      <button aria-keyshortcuts="X" disabled={!row} onClick={toggleLeftOut}>
        {isLeftOut ? 'Put back' : 'Leave out'} <kbd aria-hidden="true">X</kbd>
      </button>
      <button
        class="accept"
        aria-pressed={isAccepted}
        aria-keyshortcuts="C"
        disabled={!sheet.value?.fingerprint || trial.value !== null}
        onClick={toggleAccepted}
      >
        {isAccepted ? '✓ Checked' : 'Accept as checked'} <kbd aria-hidden="true">C</kbd>
      </button>
    </div>
  );
}
