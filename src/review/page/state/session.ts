/** What the server says of the whole review, and who is at the page. */
import { computed, signal } from '@preact/signals';
import { messageOf } from '../../../errors.js';
import type { Overview } from '../../protocol/answers.js';
import { ask, isStopped } from './client.js';

const POLL_MS = { working: 60, idle: 1000 };
const NOTE_MS = 6000;

export const overview = signal<Overview | null>(null);
export const lots = computed(() => overview.value?.lots ?? []);
export const listedImages = computed(() => lots.value.flatMap(({ images }) => images));
export const measuring = computed(() => overview.value?.measuring ?? 0);
export const settings = computed(() => overview.value?.settings ?? null);

/** A passing message. A fault stays until it is dismissed. */
export const note = signal<{ text: string; isFault: boolean } | null>(null);

export type DialogName = 'operator' | 'leaveOut' | 'scale' | 'report' | 'keys';
export const dialog = signal<DialogName | null>(null);
export const operator = signal(sessionStorage.getItem('operator') ?? '');

export function say(text: string): void {
  const said = (note.value = { text, isFault: false });
  setTimeout(() => note.peek() === said && (note.value = null), NOTE_MS);
}

export function complain(error: unknown): void {
  note.value = { text: messageOf(error), isFault: true };
}

let timer: ReturnType<typeof setTimeout> | undefined;

/** Asks for news now, and again and again. Changes made in another tab arrive this way too. */
export async function refresh(): Promise<void> {
  const news = await ask('overview', { since: overview.peek()?.version ?? 0 }).catch(() => null);
  if (news && news.version > (overview.peek()?.version ?? 0)) {
    overview.value = news;
    operator.value ||= news.operator ?? '';
  }
  const isWorking = overview.peek()?.isWorking && !isStopped.peek();
  clearTimeout(timer);
  timer = setTimeout(refresh, isWorking ? POLL_MS.working : POLL_MS.idle);
}

/** Waits for a long request, showing its progress meanwhile. */
export async function watched<T>(request: Promise<T>): Promise<T> {
  setTimeout(refresh, POLL_MS.working);
  try {
    return await request;
  } finally {
    await refresh();
  }
}

let waiting: ((isGiven: boolean) => void) | undefined;

/** Every change is signed, so the first one asks for a name. False if none is given. */
export async function hasName(): Promise<boolean> {
  if (operator.peek() !== '') return true;
  dialog.value = 'operator';
  return new Promise((resolve) => (waiting = resolve));
}

/** Makes a change at once if there is a name to sign it with, and else when one is given. */
export function signed(change: () => void): void {
  if (operator.peek() !== '') change();
  else void hasName().then((isGiven) => isGiven && change());
}

export function setOperator(name: string): void {
  sessionStorage.setItem('operator', (operator.value = name));
  closeDialog();
}

export function closeDialog(): void {
  dialog.value = null;
  waiting?.(operator.peek() !== '');
  waiting = undefined;
}
