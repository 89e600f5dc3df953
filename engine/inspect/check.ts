// The integrity of a tablespace's file.
import { doublewriteArea } from './parts/system-parts';
import { requireSpace, type Source } from './source';
import type { Work } from './work';

const MAX_FINDINGS = 1000;
const PAGES_A_SLICE = 256;

export interface Finding {
  page: number | null;
  message: string;
}

export interface SpaceCheck {
  space: number;
  name: string;
  pageCount: number;
  /** The first thousand. */
  findings: Finding[];
  findingCount: number;
}

export function* checkSpace(source: Source, id: number): Work<SpaceCheck> {
  const space = requireSpace(source, id);
  const { name, pageCount } = space.info;
  const check: SpaceCheck = { space: id, name, pageCount, findings: [], findingCount: 0 };
  const isCopy = doublewriteArea(space);
  for (let page = 0; page < pageCount; page++) {
    const message = isCopy(page) ? null : space.onDisk(page).problem;
    if (message && check.findingCount++ < MAX_FINDINGS) check.findings.push({ page, message });
    if (page % PAGES_A_SLICE === 0) yield page / pageCount;
  }
  return check;
}
