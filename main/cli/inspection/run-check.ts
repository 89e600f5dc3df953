import { checkSpace, type Omission, type SpaceCheck } from '../../../engine/inspect/check';
import { viewRedo } from '../../../engine/inspect/redo/log-headers';
import type { Source } from '../../../engine/inspect/source';
import { ExitCode } from '../options';
import { counted, percent, ProgressLine } from '../terminal';
import { withFiles } from './open-files';
import { printReport, type Section } from './report';

const OMISSIONS: Record<Omission, string> = {
  'needs-recovery':
    'The log holds changes that the pages may lack, so lists and trees were not checked. Start the engine, stop it, and check again.',
  temporary: 'A temporary tablespace is made anew at each start, so only its pages were checked.',
  encrypted: 'An encrypted tablespace cannot be checked.',
  changing: 'Lists and trees changed while they were read.',
};

function checkWithProgress(source: Source, id: number, name: string): SpaceCheck {
  const work = checkSpace(source, id);
  const line = new ProgressLine();
  for (let step = work.next(); ; step = work.next()) {
    const { done, value } = step;
    if (done) {
      line.erase();
      return value;
    }
    line.show(() => `${name}: ${percent(value)}`);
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
    const verdict = problemCount === 0 ? 'No problems found.' : `${counted(problemCount, 'problem')} found.`;
    printReport(
      {
        data: { sound: problemCount === 0, spaces, unreadable },
        sections: [...sections, [...notes, verdict].join('\n')],
      },
      json,
    );
    if (problemCount > 0) process.exitCode = ExitCode.Found;
  });
}
