import { useSignal } from '@preact/signals';
import type { ComponentChildren, VNode } from 'preact';
import { messageOf } from '../../../errors.js';

interface FormProps {
  /** By the label of its button. The first is the one that Enter presses. */
  actions: Record<string, (fields: Record<string, string>) => unknown>;
  children: ComponentChildren;
  onCancel?(): void;
}

/** A form that waits for its action, and shows beside its buttons why that failed. */
export function Form({ actions, children, onCancel }: FormProps): VNode {
  const [fault, isWaiting] = [useSignal(''), useSignal(false)];
  async function submit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    if (isWaiting.peek()) return;
    const entries = [...new FormData(event.currentTarget as HTMLFormElement)];
    const act = actions[event.submitter?.textContent ?? ''] ?? Object.values(actions)[0];
    [fault.value, isWaiting.value] = ['', true];
    try {
      await act(Object.fromEntries(entries.map(([name, value]) => [name, String(value).trim()])));
    } catch (error) {
      fault.value = messageOf(error);
    } finally {
      isWaiting.value = false;
    }
  }
  return (
    <form onSubmit={submit} aria-busy={isWaiting.value}>
      {children}
      <p class="fault" role="alert">
        {fault.value}
      </p>
      <div class="buttons">
        {Object.keys(actions).map((label, i) => (
          <button key={label} class={i === 0 ? 'primary' : ''} aria-disabled={isWaiting.value}>
            {label}
          </button>
        ))}
        {onCancel && (
          <button type="button" onClick={onCancel}>
            Cancel
          </button>
        )}
      </div>
    </form>
  );
}
