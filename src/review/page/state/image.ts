/** The image that is open: its pixels, and what the server knows of it. */
import { batch, computed, effect, signal } from '@preact/signals';
import { messageOf } from '../../../errors.js';
import type { Spot } from '../../edits/patch.js';
import type { ImageFacts, ImageSheet, SavedCorrections, MethodTrial } from '../../protocol/answers.js';
import { ask } from './client.js';
import { listedImages, lots, measuring, overview } from './session.js';

/** Kept in the address, so that a reload comes back to it. */
export const imageName = signal<string | null>(new URLSearchParams(location.hash.slice(1)).get('image'));
export const listed = computed(() => listedImages.value.find(({ name }) => name === imageName.value));
export const lot = computed(() =>
  lots.value.find(({ images }) => listed.value && images.includes(listed.value)),
);

export const sheet = signal<(ImageSheet & { name: string }) | null>(null);
/** Why the image cannot be shown. */
export const sheetFault = signal<string | null>(null);
export const facts = signal<ImageFacts | null>(null);
export const saved = signal<SavedCorrections | null>(null);
export const trial = signal<MethodTrial | null>(null);
/** A grain to select once its image is shown. */
export const sought = signal<Spot | null>(null);

export function openImage(name: string, at: Spot | null = null): void {
  batch(() => {
    sought.value = at;
    if (name === imageName.peek()) return;
    imageName.value = name;
    sheet.value = sheetFault.value = facts.value = saved.value = trial.value = null;
  });
  history.replaceState(null, '', `#${new URLSearchParams({ image: name })}`);
}

export function stepImage(step: number): void {
  const all = listedImages.peek();
  const next = all[all.findIndex(({ name }) => name === imageName.peek()) + step];
  if (next) openImage(next.name);
}

/** Answers may overtake one another. */
export function noteSaved(news: SavedCorrections): void {
  if (news.readings > (saved.peek()?.readings ?? -1)) saved.value = news;
}

/** Fetches whatever the open image needs, as it or the review changes. */
export function followImage(): void {
  const isListed = computed(() => listed.value !== undefined);
  effect(() => {
    const [first] = listedImages.value;
    if (first && !isListed.value) openImage(first.name);
  });

  effect(() => {
    const name = imageName.value;
    if (name === null || !isListed.value || measuring.value === 0) return undefined;
    let isWanted = true;
    ask('sheet', { image: name }).then(
      (answer) => isWanted && batch(() => ([sheet.value, sheetFault.value] = [{ ...answer, name }, null])),
      (error) => isWanted && batch(() => ([sheet.value, sheetFault.value] = [null, messageOf(error)])),
    );
    return () => void (isWanted = false);
  });

  const state = computed(
    () => listed.value && `${listed.value.state}/${measuring.value}/${overview.value?.readings}`,
  );
  effect(() => {
    const name = imageName.value;
    if (name === null || state.value === undefined) return undefined;
    let isWanted = true;
    ask('facts', { image: name }).then(
      (answer) => isWanted && batch(() => noteSaved((facts.value = answer))),
      () => undefined, // the sheet's request meets the same fault, and shows it
    );
    return () => void (isWanted = false);
  });
}
