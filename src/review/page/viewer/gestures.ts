/** The pointer and the keyboard on the picture. */
import { batch, signal } from '@preact/signals';
import type { Spot } from '../../edits/patch.js';
import { worksheet } from '../state/corrections.js';
import { hovered, line, selection, tool } from '../state/view.js';
import { camera, CLICK_SLACK, cursor, keepInView, middleOfView } from './camera.js';
import { apart, clickAt, draws, finishLine, grainAt } from './tools.js';

const ARROWS: Record<string, Spot | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
/** On the screen. */
const STEP = { coarse: 10, fine: 1, drawn: 2 };

export const isSpaceHeld = signal(false);
let pressed: { spots: Spot[]; isDrag: boolean } | undefined;

/** With a drawing tool, the first button draws and anything else pans. */
export function pans(event: MouseEvent | TouchEvent): boolean {
  const isSecondary = 'touches' in event ? event.touches.length > 1 : event.button !== 0;
  return isSecondary || isSpaceHeld.peek() || !draws(tool.peek());
}

function spotOf({ clientX, clientY, currentTarget }: MouseEvent): Spot {
  const { left, top } = (currentTarget as HTMLElement).getBoundingClientRect();
  return camera.peek().invert([clientX - left, clientY - top]);
}

function pointAt(at: Spot, byKeyboard: boolean): void {
  batch(() => {
    cursor.value = { at, byKeyboard };
    hovered.value = draws(tool.peek()) ? 0 : grainAt(at);
  });
  if (byKeyboard) keepInView(at);
}

/** Moves the keyboard's cross to the next grain, or the one before. */
export function stepGrain(step: 1 | -1): void {
  const editor = worksheet.peek()?.editor;
  const ids = editor?.ids() ?? [];
  if (!editor || ids.length === 0) return;
  const at = cursor.peek();
  const place = ids.indexOf(at?.byKeyboard ? grainAt(at.at) : (selection.peek()[0] ?? 0));
  const id = ids.at(place < 0 ? Math.min(0, step) : (place + step) % ids.length) ?? 0;
  pointAt(editor.spotIn(id), true);
  if (tool.peek() === 'select') selection.value = [id];
}

export const GESTURES = {
  onPointerDown(event: PointerEvent): void {
    const element = event.currentTarget as HTMLElement;
    element.focus();
    pressed = pans(event) || !event.isPrimary ? undefined : { spots: [spotOf(event)], isDrag: false };
    if (pressed) element.setPointerCapture(event.pointerId);
  },
  onPointerMove(event: PointerEvent): void {
    const spot = spotOf(event);
    pointAt(spot, false);
    if (!pressed) return;
    const { spots } = pressed;
    const { k } = camera.peek();
    if (apart(spot, spots[spots.length - 1]) * k >= STEP.drawn) spots.push(spot);
    pressed.isDrag ||= apart(spot, spots[0]) * k > CLICK_SLACK;
    if (pressed.isDrag) line.value = tool.peek() === 'scale' ? [spots[0], spot] : [...spots];
  },
  onPointerUp(event: PointerEvent): void {
    if (pressed?.isDrag) finishLine([...pressed.spots, spotOf(event)]);
    else if (pressed) clickAt(pressed.spots[0], event.shiftKey);
    pressed = undefined;
  },
  onPointerCancel(): void {
    pressed = undefined;
    line.value = [];
  },
  onPointerLeave(): void {
    if (!cursor.peek()?.byKeyboard) batch(() => ([cursor.value, hovered.value] = [null, 0]));
  },
  // A press that panned gives no click.
  onClick(event: MouseEvent): void {
    if (!draws(tool.peek())) clickAt(spotOf(event), event.shiftKey);
  },
  onContextMenu: (event: MouseEvent): void => event.preventDefault(),
  onKeyDown(event: KeyboardEvent): void {
    const [x, y] = cursor.peek()?.at ?? middleOfView();
    const arrow = ARROWS[event.key];
    const step = (event.shiftKey ? STEP.fine : STEP.coarse) / camera.peek().k;
    if (arrow) pointAt([x + step * arrow[0], y + step * arrow[1]], true);
    else if (event.key === 'Enter') {
      pointAt([x, y], true);
      clickAt([x, y], event.shiftKey);
    } else if (event.key === ' ') isSpaceHeld.value = true;
    else return;
    event.preventDefault();
  },
  onKeyUp({ key }: KeyboardEvent): void {
    if (key === ' ') isSpaceHeld.value = false;
  },
  onBlur: (): void => void (isSpaceHeld.value = false),
};
