import type { JSX } from 'preact';
import { Button } from '../controls/buttons';
import { command } from '../host';

export function Welcome(): JSX.Element {
  return (
    <div class="welcome">
      <h1>Is it right, and is it fast?</h1>
      <p>Open a hash function, a table, a list or a tree that you wrote, and have it run.</p>
      <Button kind="primary" onClick={() => command('checkTable')}>
        Check My Code
      </Button>
      <p>Or open a word list, a text or a CSV file, and see where its keys land.</p>
      <Button kind="primary" onClick={() => command('buildFromFile')}>
        Build Table from File
      </Button>
      <p>Nothing at hand?</p>
      <Button onClick={() => command('openExample')}>Open an Example</Button>
      <Button onClick={() => command('newTable')}>Start with an Empty Table</Button>
    </div>
  );
}
