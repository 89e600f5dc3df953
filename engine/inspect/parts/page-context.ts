import type { Source, Space } from '../source';
import type { Located } from './part';

/** One page being decoded. `space` and `page` are what the bytes belong to: for a doublewrite copy, the original. */
export interface PageContext extends Located {
  source: Source;
  /** The tablespace that `space` names, or failing that the one where the bytes were found. */
  home: Space;
  /** The byte that the user is looking at. */
  focus: number | null;
  /** What is wrong with the page; decoders add to it and carry on. */
  problems: string[];
}
