import '@vscode/codicons/dist/codicon.css';
import { render } from 'preact';
import { App } from './app';
import { send } from './host';
import './styles/base.css';
import './styles/controls.css';
import './styles/sections.css';
import './styles/comparison.css';
import './styles/pictures.css';
import './styles/check.css';
import './styles/replay.css';

render(<App />, document.body);
send({ type: 'ready' });
