import { checkSpace, type Omission, type SpaceCheck } from '../../../engine/inspect/check';
import { viewRedo } from '../../../engine/inspect/redo/log-headers';
import type { Source } from '../../../engine/inspect/source';
import { printable } from '../printable';
import { withFiles } from './open-files';
import { percent, printReport, type Section } from './report';

const DAMAGED = 2;
const PROGRESS_INTERVAL = 200;

const OMISSIONS: Record<Omission, string> = {
  'needs-recovery':
    'The log holds changes that the pages may lack, so lists and trees were not checked. Start the engine, stop it, and check again.',
  temporary: 'A temporary tablespace is made anew at each start, so only its pages were checked.',
  encrypted: 'An encrypted tablespace cannot be checked.',
  changing: 'Lists and trees changed while they were read.',
};

function checkWithProgress(source: Source, id: number, name: string): SpaceCheck {
  const work = checkSpace(source, id);
  let shownAt = Date.now();
  for (let step = work.next(); ; step = work.next()) {
    if (!process.stderr.isTTY && !step.done) continue;
    if (step.done) {
      if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
      return step.value;
    }
    if (Date.now() < shownAt + PROGRESS_INTERVAL) continue;
    shownAt = Date.now();
    process.stderr.write(`\r\x1b[K${printable(name)}: ${percent(step.value)}`);
  }
}

function logProblems(source: Source): { name: string; problem: string }[] {
  const log = source.log();
  const { checkpoints, files } = log ? viewRedo(log) : { checkpoints: [], files: [] };
  const lost = log !== null && checkpoints.every(({ sound }) => sound === false);
  return lost ? [{ name: files[0].name, problem: 'Neither checkpoint is sound' }] : [];
}

export function runCheck(path: string, json: boolean): void {
  withFiles(path, (source) => {
    const spaces = source.spaces().map(({ info }) => checkWithProgress(source, info.id, info.name));
    const unreadable = [...source.unreadable(), ...logProblems(source)];
    const problemCount = spaces.reduce((sum, { findingCount }) => sum + findingCount, unreadable.length);
    const files = spaces.map(({ name, pageCount, treeCount, findingCount }) => ({
      file: name,
      pages: pageCount,
      trees: treeCount,
      problems: findingCount,
    }));
    const problems = [
      ...unreadable.map(({ name, problem }) => ({ file: name, page: null, problem })),
      ...spaces.flatMap(({ name, findings }) =>
        findings.map(({ page, message }) => ({ file: name, page, problem: message })),
      ),
    ];
    const sections: Section[] = [{ title: 'Tablespaces', rows: files }];
    if (problemCount > 0) sections.push({ title: 'Problems', rows: problems });
    const notes = new Set(spaces.flatMap(({ omission }) => (omission ? OMISSIONS[omission] : [])));
    const verdict =
      problemCount === 0
        ? 'No problems found.'
        : `${problemCount} ${problemCount === 1 ? 'problem' : 'problems'} found.`;
    printReport(
      {
        data: { sound: problemCount === 0, spaces, unreadable },
        sections: [...sections, [...notes, verdict].join('\n')],
      },
      json,
    );
    if (problemCount > 0) process.exitCode = DAMAGED;
  });
}
