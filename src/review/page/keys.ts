/** The keys that work anywhere on the page, but for a field that is being typed in. */
import { toggleAccepted, toggleLeftOut } from './panels/image-bar.js';
import { redo, undo } from './state/corrections.js';
import { stepImage, trial } from './state/image.js';
import { dialog } from './state/session.js';
import { line, selection, showsOutlines, type ToolName } from './state/view.js';
import { fit, focusViewer, zoomBy } from './viewer/camera.js';
import { stepGrain } from './viewer/gestures.js';
import { ZOOM_STEP } from './viewer/toolbar.js';
import { chooseTool, deleteSelection, TOOLS } from './viewer/tools.js';

/** Drops one thing at a time. */
function escape(): void {
  if (line.peek().length + selection.peek().length > 0) line.value = selection.value = [];
  else if (trial.peek()) trial.value = null;
  else chooseTool('select');
}

const inViewer = (act: () => void) => (): void => {
  focusViewer();
  act();
};

/** `presses` are in lower case, after `ctrl+` and, for a letter, `shift+`. */
export const KEYS: { presses: string[]; shown: string; does: string; act(): void }[] = [
  {
    presses: ['delete', 'backspace'],
    shown: 'Delete',
    does: 'Delete the selected grains',
    act: deleteSelection,
  },
  { presses: ['ctrl+z'], shown: 'Ctrl+Z', does: 'Undo, in this image', act: undo },
  { presses: ['ctrl+y', 'ctrl+shift+z'], shown: 'Ctrl+Y', does: 'Redo', act: redo },
  { presses: ['c'], shown: 'C', does: 'Accept the image as checked', act: toggleAccepted },
  { presses: ['x'], shown: 'X', does: 'Leave the image out, or put it back', act: toggleLeftOut },
  { presses: ['n'], shown: 'N', does: 'Next image', act: () => stepImage(1) },
  { presses: ['p'], shown: 'P', does: 'Previous image', act: () => stepImage(-1) },
  {
    presses: ['o'],
    shown: 'O',
    does: 'Outlines on and off',
    act: () => (showsOutlines.value = !showsOutlines.peek()),
  },
  { presses: ['f'], shown: 'F', does: 'Fit the image to the window', act: () => fit() },
  { presses: ['+', '='], shown: '+', does: 'Zoom in', act: () => zoomBy(ZOOM_STEP) },
  { presses: ['-'], shown: '−', does: 'Zoom out', act: () => zoomBy(1 / ZOOM_STEP) },
  { presses: ['g'], shown: 'G', does: 'Go to the next grain', act: inViewer(() => stepGrain(1)) },
  {
    presses: ['shift+g'],
    shown: 'Shift+G',
    does: 'Go to the grain before',
    act: inViewer(() => stepGrain(-1)),
  },
  { presses: ['escape'], shown: 'Esc', does: 'Drop the line, selection or tool', act: escape },
  { presses: ['?'], shown: '?', does: 'This list', act: () => (dialog.value = 'keys') },
];

export function onKey(event: KeyboardEvent): void {
  const { key, target, ctrlKey, metaKey, shiftKey, altKey } = event;
  const isTyping = target instanceof HTMLInputElement && target.type !== 'range';
  if (isTyping || altKey || dialog.peek() !== null) return;
  const press = `${ctrlKey || metaKey ? 'ctrl+' : ''}${shiftKey && /^\p{L}$/u.test(key) ? 'shift+' : ''}${key.toLowerCase()}`;
  const name = (Object.keys(TOOLS) as ToolName[]).find((one) => TOOLS[one].key.toLowerCase() === press);
  const act = name
    ? inViewer(() => chooseTool(name))
    : KEYS.find(({ presses }) => presses.includes(press))?.act;
  if (!act) return;
  event.preventDefault();
  act();
}
