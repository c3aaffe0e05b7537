import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import { formatCount } from '../../../words.js';
import { ask, isStopped, STOPPED } from '../state/client.js';
import { allSaved, unsaved } from '../state/corrections.js';
import { complain, dialog, note, operator, overview, say, signed, watched } from '../state/session.js';

/** Those of the last report. */
export const reportWarnings = signal<string[]>([]);

async function writeReport(): Promise<void> {
  await allSaved();
  reportWarnings.value = (await watched(ask('report', { operator: operator.peek() }))).warnings;
  dialog.value = 'report';
}

async function exportTraining(): Promise<void> {
  await allSaved();
  say((await watched(ask('exportTraining', {}))).message);
}

function Progress(): VNode {
  const progress = overview.value?.progress;
  if (!progress) {
    const state = isStopped.value ? 'Stopped' : unsaved.value.length > 0 ? 'Saving…' : 'All changes saved';
    return <>{overview.value && state}</>;
  }
  const { stage, done, total } = progress;
  return (
    <>
      {stage}
      {total > 0 ? `: ${formatCount(done)} of ${formatCount(total)}` : '…'}
      {total > 0 && <progress aria-label={stage} value={done} max={total} />}
    </>
  );
}

export function Header(): VNode {
  const { out, report, progress, notices = [] } = overview.value ?? {};
  const isBusy = progress !== null || isStopped.value;
  return (
    <header>
      <div class="top">
        <h1>
          granulo review <span>{out}</span>
        </h1>
        <p class="state" role="status">
          <Progress />
        </p>
        <button title="Changes are signed with this name" onClick={() => (dialog.value = 'operator')}>
          <span class="name">
            {operator.value === '' ? 'Enter your name' : `Reviewer: ${operator.value}`}
          </span>
        </button>
        <button aria-keyshortcuts="?" onClick={() => (dialog.value = 'keys')}>
          Keys
        </button>
        <button
          disabled={isBusy}
          title="Write the checked images with their labels"
          onClick={() => exportTraining().catch(complain)}
        >
          Export for training
        </button>
        {report === 'current' && (
          <a href="report.pdf" target="_blank">
            Open the PDF
          </a>
        )}
        <button
          class="primary"
          disabled={isBusy}
          onClick={() => signed(() => void writeReport().catch(complain))}
        >
          {report === 'outdated' ? 'Write the report again' : 'Write the report'}
        </button>
      </div>
      <div role="alert">
        {(isStopped.value ? [STOPPED] : notices).map((text) => (
          <p key={text} class={isStopped.value ? 'notice fault' : 'notice'}>
            {text}
          </p>
        ))}
      </div>
    </header>
  );
}

export function Note(): VNode {
  const shown = note.value;
  return (
    <div class="notes" role="status">
      {shown && (
        <p class={shown.isFault ? 'note fault' : 'note'}>
          {shown.text}
          {shown.isFault && <button onClick={() => (note.value = null)}>Dismiss</button>}
        </p>
      )}
    </div>
  );
}
