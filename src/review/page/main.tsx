import { render, type VNode } from 'preact';
import { Dialogs } from './dialogs.js';
import { onKey } from './keys.js';
import { GrainsPanel } from './panels/grains.js';
import { Header, Note } from './panels/header.js';
import { HistoryPanel } from './panels/history.js';
import { ImageBar, Remarks } from './panels/image-bar.js';
import { Lots } from './panels/lots.js';
import { SetupPanel } from './setup/panel.js';
import { followCorrections, unsaved } from './state/corrections.js';
import { followImage } from './state/image.js';
import { measuring, refresh } from './state/session.js';
import { followView, sidePanel } from './state/view.js';
import { Toolbar, ToolHint, ViewBar } from './viewer/toolbar.js';
import { Viewer } from './viewer/viewer.js';

const PANELS = { Grains: GrainsPanel, History: HistoryPanel, 'Set up': SetupPanel };

function Side(): VNode {
  const Panel = PANELS[sidePanel.value];
  return (
    <aside aria-label="Details">
      <div class="tabs">
        {(Object.keys(PANELS) as (keyof typeof PANELS)[]).map((name) => (
          <button key={name} aria-pressed={sidePanel.value === name} onClick={() => (sidePanel.value = name)}>
            {name}
          </button>
        ))}
      </div>
      <div class="panel">
        <Panel />
      </div>
    </aside>
  );
}

function Workbench(): VNode {
  if (measuring.value === 0)
    return (
      <main class="waiting">The images are being measured. They will appear here when that is done.</main>
    );
  return (
    <>
      <Lots />
      <main>
        <ImageBar />
        <Toolbar />
        <ToolHint />
        <div class="stage">
          <Viewer />
          <Note />
        </div>
        <Remarks />
        <ViewBar />
      </main>
      <Side />
    </>
  );
}

followImage();
followCorrections();
followView();
addEventListener('keydown', onKey);
addEventListener('beforeunload', (event) => unsaved.peek().length > 0 && event.preventDefault());
render(
  <div class="page">
    <Header />
    <Workbench />
    <Dialogs />
  </div>,
  document.body,
);
void refresh();
