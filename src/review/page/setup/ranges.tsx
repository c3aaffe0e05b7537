/** Rows of a name, a least and a greatest value: the limits of a lot, and the filter on grains. */
import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import type { ShownSettings } from '../../protocol/answers.js';
import type { SettingChanges } from '../../protocol/requests.js';

type WrittenRanges = ShownSettings['keep'];

export interface RangeKinds {
  /** The key that the ranges stand under, in the pipeline file. */
  path: string;
  noun: string;
  /** By name. `unit` is added to a bare number. A share beyond a size has a `sizeUnit`, and asks for that size. */
  choices: Record<string, { label: string; unit: string; sizeUnit?: string }>;
  saved: WrittenRanges;
}

const ENDS = { size: 'size', min: 'at least', max: 'at most' } as const;
const endsOf = (sizeUnit?: string): (keyof typeof ENDS)[] =>
  sizeUnit ? ['size', 'min', 'max'] : ['min', 'max'];
/** A comma before three digits may be a thousands separator, so it is left for the server to refuse. */
const BARE_NUMBER = /^(?!\d{1,3},\d{3}$)\d*[.,]?\d+$|^0,\d+$/;

/** What was typed, as a pipeline file takes it. */
export function writtenAs(text: string, unit: string): string | number {
  if (!BARE_NUMBER.test(text)) return text;
  const number = Number(text.replace(',', '.'));
  return unit === '' ? number : `${number}${unit}`;
}

/** The ranges of a submitted form that differ from those that are saved. */
export function rangeChanges(
  { path, choices, saved }: RangeKinds,
  fields: Record<string, string>,
): SettingChanges {
  const changes: SettingChanges = {};
  for (const [name, { unit, sizeUnit = '' }] of Object.entries(choices)) {
    const typed = endsOf(sizeUnit).map((end) => [end, fields[`${path}.${name}.${end}`] ?? ''] as const);
    if (typed.every(([end, text]) => text === String(saved[name]?.[end] ?? ''))) continue;
    const ends = typed
      .filter(([, text]) => text !== '')
      .map(([end, text]) => [end, writtenAs(text, end === 'size' ? sizeUnit : unit)]);
    const of = saved[name]?.of;
    changes[`${path}.${name}`] = ends.length > 0 ? { ...Object.fromEntries(ends), ...(of && { of }) } : null;
  }
  return changes;
}

/** `usual` are shown even when they are empty. */
export function Ranges({ path, noun, choices, saved, usual }: RangeKinds & { usual: string[] }): VNode {
  const added = useSignal<string[]>([]);
  const names = [...new Set([...usual, ...Object.keys(saved), ...added.value])].filter(
    (name) => name in choices,
  );
  return (
    <>
      {names.map((name) => (
        <fieldset key={name} class="ends">
          <legend>
            {choices[name].label}
            {choices[name].unit && ` (${choices[name].unit})`}
          </legend>
          {endsOf(choices[name].sizeUnit).map((end) => (
            <label key={end}>
              {ENDS[end]}
              {end === 'size' && ` (${choices[name].sizeUnit})`}
              <input
                key={saved[name]?.[end]}
                name={`${path}.${name}.${end}`}
                maxLength={100}
                defaultValue={String(saved[name]?.[end] ?? '')}
              />
            </label>
          ))}
        </fieldset>
      ))}
      <label>
        Another {noun}
        <select name={`${path}.choice`} key={added.value.length}>
          {Object.entries(choices).map(
            ([name, { label }]) =>
              !names.includes(name) && (
                <option key={name} value={name}>
                  {label}
                </option>
              ),
          )}
        </select>
        <button
          type="button"
          aria-label={`Add that ${noun}`}
          onClick={({ currentTarget }) =>
            (added.value = [
              ...added.value,
              (currentTarget.previousElementSibling as HTMLSelectElement).value,
            ])
          }
        >
          Add
        </button>
      </label>
    </>
  );
}
