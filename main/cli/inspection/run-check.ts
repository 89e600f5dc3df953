import { checkSpace, type Omission, type SpaceCheck } from '../../../engine/inspect/check';
import { viewRedo } from '../../../engine/inspect/redo/log-headers';
import type { Source } from '../../../engine/inspect/source';
import { dataDirectoryOf } from '../../../engine/inspect/sources/staleness';
import { directoryUser } from '../../../engine/io/directory-lock';
import { readSmallFile } from '../../../engine/reader/file-source';
import type { CheckFlags } from '../check';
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

const TREES_LEFT_OUT =
  'Some trees were checked only page by page, not for links and key order: their table was altered instantly, or has no definition here (give one with --ddl).';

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

const inUseNote = (user: string): string =>
  `This directory is in use by a running ${user}, so its files lag behind and change while they are read. Stop it and check again, or run CHECK TABLE in it.`;

function notesOn(source: Source, { space, omission, treeCount }: SpaceCheck, isInUse: boolean): string[] {
  if (omission === 'needs-recovery' && isInUse) return ['Lists and trees were not checked.'];
  if (omission) return [OMISSIONS[omission]];
  // With no definition no index is listed, yet a table has at least one.
  const atLeast = source.space(space)?.info.role === 'table' ? 1 : 0;
  return treeCount < Math.max(atLeast, source.indexes(space).length) ? [TREES_LEFT_OUT] : [];
}

export function runCheck(path: string, { ddl, json = false }: CheckFlags): void {
  const directory = dataDirectoryOf(path);
  const inUseBy = directory === undefined ? null : directoryUser(directory);
  withFiles(path, (source) => {
    if (ddl !== undefined) {
      if (source.spaces().length !== 1) throw new Error('--ddl defines one table, so name its .ibd file');
      source.define(source.spaces()[0].info.id, readSmallFile(ddl));
    }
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
    const notes = new Set(spaces.flatMap((space) => notesOn(source, space, inUseBy !== null)));
    const verdict = problemCount === 0 ? 'No problems found.' : `${counted(problemCount, 'problem')} found.`;
    printReport(
      {
        data: { sound: problemCount === 0, inUseBy, spaces, unreadable },
        sections: [...sections, [...(inUseBy ? [inUseNote(inUseBy)] : []), ...notes, verdict].join('\n')],
      },
      json,
    );
    if (problemCount > 0) process.exitCode = ExitCode.Found;
  });
}
