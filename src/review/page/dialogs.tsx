import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { RequestOf } from '../protocol/requests.js';
import { KEYS } from './keys.js';
import { reportWarnings } from './panels/header.js';
import { Form } from './setup/form.js';
import { ask } from './state/client.js';
import { correct } from './state/corrections.js';
import { imageName } from './state/image.js';
import {
  closeDialog,
  dialog,
  type DialogName,
  operator,
  overview,
  say,
  setOperator,
  settings,
  watched,
} from './state/session.js';
import { line } from './state/view.js';
import { apart, chooseTool, TOOLS } from './viewer/tools.js';

const NOT_BLANK = '.*\\S.*';

function OperatorForm(): VNode {
  return (
    <Form actions={{ Continue: ({ name }) => setOperator(name) }} onCancel={closeDialog}>
      <p>Each change is recorded with your name and the time, and the report shows them.</p>
      <label>
        Your name
        <input name="name" required pattern={NOT_BLANK} maxLength={100} defaultValue={operator.value} />
      </label>
    </Form>
  );
}

function LeaveOutForm(): VNode {
  const submit = ({ reason }: Record<string, string>): void => {
    closeDialog();
    correct({ kind: 'leaveOutImage', reason });
  };
  return (
    <Form actions={{ 'Leave it out': submit }} onCancel={closeDialog}>
      <p>{imageName.value} will be in no figure. The report names it, with your reason.</p>
      <label>
        Reason
        <input name="reason" required pattern={NOT_BLANK} maxLength={300} />
      </label>
    </Form>
  );
}

function ScaleForm(): VNode {
  const [from, to] = line.peek();
  const submit = async ({
    length,
    unit,
    pixels,
    scope,
    ignoreOwn,
  }: Record<string, string>): Promise<void> => {
    const { message } = await watched(
      ask('calibrate', {
        operator: operator.peek(),
        image: imageName.peek() ?? '',
        length: /\d$/.test(length) ? length + unit : length,
        pixels: Number(pixels),
        scope: scope as RequestOf<'calibrate'>['scope'],
        ignoreOwn: ignoreOwn !== undefined,
      }),
    );
    closeDialog();
    chooseTool('select');
    say(message);
  };
  const progress = overview.value?.progress;
  return (
    <Form actions={{ 'Set the scale': submit }} onCancel={closeDialog}>
      <div class="range">
        <label>
          The line is
          <input name="length" required inputMode="decimal" maxLength={50} />
        </label>
        <select name="unit" aria-label="Unit">
          {['µm', 'nm', 'mm', 'cm'].map((unit) => (
            <option key={unit}>{unit}</option>
          ))}
        </select>
      </div>
      <label>
        Its length in pixels
        <input
          name="pixels"
          type="number"
          class="short"
          required
          min="1"
          step="any"
          defaultValue={from && to ? apart(from, to).toFixed(1) : ''}
        />
      </label>
      <label>
        The scale holds for
        <select name="scope">
          <option value="all">every image</option>
          <option value="lot">this lot</option>
          <option value="image">this file only</option>
        </select>
      </label>
      {settings.value?.hasOwnScale && (
        <label class="tick">
          <input name="ignoreOwn" type="checkbox" />
          Some files give their own pixel size, which comes first. Ignore it, in all of them.
        </label>
      )}
      {progress && progress.total > 0 && (
        <progress aria-label={progress.stage} value={progress.done} max={progress.total} />
      )}
    </Form>
  );
}

function Written(): VNode {
  return (
    <Form actions={{ Close: closeDialog }}>
      <p>The report and its tables are in the folder {overview.value?.out}. The PDF has a line to sign.</p>
      {reportWarnings.value.map((warning) => (
        <p key={warning} class="notice">
          {warning}
        </p>
      ))}
      <p class="buttons">
        <a href="report.pdf" target="_blank">
          report.pdf
        </a>
        <a href="report.html" target="_blank">
          report.html
        </a>
      </p>
    </Form>
  );
}

function KeyList(): VNode {
  const rows = [
    ...Object.values(TOOLS).map(({ key, label }) => [key, `The ${label} tool`]),
    ...KEYS.map(({ shown, does }) => [shown, does]),
    ['Arrows', 'Move a cross over the picture; with Shift, finely'],
    ['Enter', 'Click at the cross'],
    ['Space', 'Hold it to pan while drawing'],
  ];
  return (
    <Form actions={{ Close: closeDialog }}>
      <dl class="keys">
        {rows.map(([key, does]) => (
          <div key={key}>
            <dt>
              <kbd>{key}</kbd>
            </dt>
            <dd>{does}</dd>
          </div>
        ))}
      </dl>
    </Form>
  );
}

const DIALOGS: Record<DialogName, [title: string, content: () => VNode]> = {
  operator: ['Who is reviewing?', OperatorForm],
  leaveOut: ['Leave this image out', LeaveOutForm],
  scale: ['Set the scale', ScaleForm],
  report: ['The report is written', Written],
  keys: ['Keys', KeyList],
};

function Modal({ name }: { name: DialogName }): VNode {
  const element = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    element.current?.showModal();
    return () => queueMicrotask(() => opener?.focus());
  }, []);
  const [title, Content] = DIALOGS[name];
  return (
    <dialog ref={element} class={name} aria-labelledby="dialog-title" onCancel={closeDialog}>
      <h2 id="dialog-title">{title}</h2>
      <Content />
    </dialog>
  );
}

export function Dialogs(): VNode | null {
  return dialog.value && <Modal key={dialog.value} name={dialog.value} />;
}
