import type { VNode } from 'preact';
import { describeCorrection, formatTime } from '../../edits/words.js';
import { takeBack } from '../state/corrections.js';
import { facts, saved } from '../state/image.js';

/** The open image's saved corrections, the latest first. */
export function HistoryPanel(): VNode {
  const all = saved.value?.corrections ?? [];
  const records = new Map(facts.value?.row.review?.corrections.map((record) => [record.revision, record]));
  if (all.length === 0) return <p class="muted">Nothing has been changed in this image.</p>;
  return (
    <ol class="history">
      {all.toReversed().map((correction) => {
        const { revision, kind, operator, time, undone } = correction;
        const { grains = 0, lapse } = records.get(revision) ?? {};
        const what = describeCorrection({ kind, grains });
        return (
          <li key={revision} class={undone ? 'undone' : ''}>
            <div>
              <strong>{what}</strong>
              {'reason' in correction && <p>{correction.reason}</p>}
              <p class="muted">
                {operator}
                {undone && `, taken back by ${undone.operator}`}
                <br />
                {formatTime(time)}
              </p>
              {lapse && <p class="fault">Not applied. {lapse}</p>}
            </div>
            {!undone && (
              <button aria-label={`Take back: ${what}`} onClick={() => takeBack(revision)}>
                Take back
              </button>
            )}
          </li>
        );
      })}
    </ol>
  );
}
