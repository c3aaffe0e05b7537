import type { VNode } from 'preact';
import { redoable, standing } from '../../edits/history.js';
import { corrections, redo, undo } from '../state/corrections.js';
import { reasons, showsOutlines, tool, type ToolName } from '../state/view.js';
import { camera, fit, focusViewer, zoomBy } from './camera.js';
import { colourKey } from './inks.js';
import { chooseTool, TOOLS } from './tools.js';

export const ZOOM_STEP = 1.5;
const USUAL_REASONS = {
  delete: ['Not a grain', 'Debris', 'Wrongly outlined', 'Partly hidden', 'Out of focus'],
  region: ['Not specimen', 'Contamination', 'Out of focus', 'Grains piled up', 'Scale bar or lettering'],
};

function Icon({ path }: { path: string }): VNode {
  return (
    <svg class="icon" viewBox="0 0 20 20" aria-hidden="true">
      <path d={path} />
    </svg>
  );
}

export function Toolbar(): VNode {
  return (
    <div class="toolbar" role="group" aria-label="Tools">
      {Object.entries(TOOLS).map(([name, { label, key, icon }]) => (
        <button
          key={name}
          aria-pressed={tool.value === name}
          aria-keyshortcuts={key}
          title={`${label} (${key})`}
          onClick={() => (chooseTool(name as ToolName), focusViewer())}
        >
          <Icon path={icon} />
          <span>{label}</span>
          <kbd aria-hidden="true">{key}</kbd>
        </button>
      ))}
      <span class="spacer" />
      <button
        aria-label="Undo"
        title="Undo (Ctrl+Z)"
        disabled={standing(corrections.value).length === 0}
        onClick={undo}
      >
        <Icon path="M7 4L3 8l4 4M3 8h9a4 4 0 0 1 0 8H9" />
      </button>
      <button aria-label="Redo" title="Redo (Ctrl+Y)" disabled={!redoable(corrections.value)} onClick={redo}>
        <Icon path="M13 4l4 4-4 4M17 8H8a4 4 0 0 0 0 8h3" />
      </button>
    </div>
  );
}

export function ToolHint(): VNode {
  const name = tool.value;
  return (
    <div class="hint">
      <span>{TOOLS[name].hint}</span>
      {(name === 'delete' || name === 'region') && (
        <label>
          Why
          <input
            list="reasons"
            maxLength={300}
            value={reasons[name].value}
            onFocus={({ currentTarget }) => currentTarget.select()}
            onInput={({ currentTarget }) => (reasons[name].value = currentTarget.value)}
            onKeyDown={({ key }) => key === 'Enter' && focusViewer()}
          />
          <datalist id="reasons">
            {USUAL_REASONS[name].map((reason) => (
              <option key={reason} value={reason} />
            ))}
          </datalist>
        </label>
      )}
    </div>
  );
}

export function ViewBar(): VNode {
  return (
    <div class="viewbar">
      <button
        aria-pressed={showsOutlines.value}
        aria-keyshortcuts="O"
        onClick={() => (showsOutlines.value = !showsOutlines.value)}
      >
        Outlines <kbd aria-hidden="true">O</kbd>
      </button>
      <ul class="key" aria-label="Colours">
        {colourKey.value.map(([label, hue], i) => (
          <li key={i}>
            <svg viewBox="0 0 10 10" aria-hidden="true">
              <circle cx="5" cy="5" r="4.5" fill={`rgb(${hue.join()})`} />
            </svg>
            {label}
          </li>
        ))}
      </ul>
      <button aria-label="Zoom out" title="Zoom out (−)" onClick={() => zoomBy(1 / ZOOM_STEP)}>
        −
      </button>
      <span class="zoom">{Math.round(100 * camera.value.k)}%</span>
      <button aria-label="Zoom in" title="Zoom in (+)" onClick={() => zoomBy(ZOOM_STEP)}>
        +
      </button>
      <button aria-keyshortcuts="F" title="The whole image (F)" onClick={() => fit()}>
        Fit
      </button>
    </div>
  );
}
