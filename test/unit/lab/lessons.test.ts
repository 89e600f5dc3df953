import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { PAGE_SIZE } from '../../../engine/format/fil-page';
import { isSoundPage } from '../../../engine/format/checksum';
import { liveSource } from '../../../engine/inspect/live-source';
import { reportPage } from '../../../engine/inspect/page-report';
import { mapRun } from '../../../engine/inspect/space-view';
import { destinationOf } from '../../../engine/lab/lessons/places';
import { parseScenario } from '../../../engine/scenario/parse';
import { ScenarioPlayer } from '../../../engine/scenario/player';
import { SimulatedStage } from '../../../engine/scenario/simulated-stage';
import { differences } from '../../support/scenario-files';

const FOLDER = path.resolve(import.meta.dirname, '../../../lessons');
const LESSONS = fs.readdirSync(FOLDER).map((name) => path.basename(name, '.sql'));

/** What a reader sees at an `@open`. */
function sight(stage: SimulatedStage, action) {
  if (!stage.server) {
    const file = stage.env.disk.medium.readFile(`test/${action.place.table ?? 'account'}.ibd`);
    return { sound: isSoundPage(file.subarray(3 * PAGE_SIZE, 4 * PAGE_SIZE), false) };
  }
  const { storage } = stage.server;
  const source = liveSource(storage);
  const [writer] = storage.transactions.writers.values();
  const { view, space = 0, page, offset } = destinationOf(action, source, () => writer?.id);
  const { log, logWaits } = storage.pages;
  const seen = {
    unflushed: log.lsn > log.flushedLsn,
    checkpointAge: log.lsn - log.checkpointLsn,
    logWaits,
    history: storage.transactions.segments.historyLength,
    undoRecords: writer?.undoNo,
    restored: storage.recoveryReport.restoredPages.map(({ path: file }) => file),
    ...storage.trees.changeBuffer.counters.merged,
  };
  if (view !== 'pages' && view !== 'tablespaces') return seen;
  const file = source.space(space);
  const map = mapRun(file, 0, Math.min(file.info.pageCount, 256));
  const count = (kind) => map.kinds.filter((each, at) => map.kindNames[each] === kind && map.used[at]).length;
  const pages = { ...seen, pages: file.info.pageCount, leaves: count('leaf'), overflow: count('overflow') };
  if (view === 'tablespaces') return pages;
  const { records, slots, garbage } = reportPage(source, { space, page }).copies[0].index;
  const record = records.find(({ origin }) => origin === offset);
  const before = record && file.newest(page).bytes.toString('hex', record.start, offset);
  return { ...pages, page, rows: records.length - 2, slots: slots.length, garbage: garbage.length, before, ...record };
}

const starts = (hex: string) => expect.stringMatching(`^${hex}`);
const above = (least: number) => expect.toSatisfy((value) => value > least);

/** What the explanations say can be seen, for each `@open` of a lesson in turn. The rest is in their recorded results. */
const CLAIMS = {
  '01-row-formats': [
    {},
    { before: starts('01030400') },
    { before: starts('030406') },
    { before: starts('a2a21815110a04') },
    { before: starts('030406') },
    { before: starts('030406') },
  ],
  '02-page-directory': [
    { slots: 2 },
    { slots: 2, rows: 7 },
    { slots: 3, owned: 4 },
    { slots: 5, rows: 16 },
    { heapNo: 18 },
  ],
  '03-overflow': [
    { overflow: 0 },
    { before: starts('14c0') },
    { overflow: 3 },
    { before: starts('14c3') },
    { overflow: 6 },
    { overflow: 3 },
  ],
  '04-page-split': [
    { leaves: 1, rows: 7 },
    { leaves: 2 },
    { leaves: 5, rows: 1 },
    { leaves: 6, rows: 4 },
    { leaves: 1, page: 3, rows: 3 },
  ],
  '05-extents': [
    { pages: 6 },
    { leaves: 21 },
    { leaves: 151 },
    { pages: above(128) },
    { pages: above(128), leaves: 11 },
    { pages: expect.toSatisfy((n) => n < 32) },
  ],
  '06-delete-and-purge': [
    { deleted: false, origin: 156, heapNo: 3 },
    { deleted: true },
    { history: 1 },
    { rows: 2, garbage: 1 },
    { garbage: 0, origin: 156, heapNo: 3 },
  ],
  '07-updates': [
    { origin: 127 },
    { origin: 127 },
    { origin: 236, garbage: 1, rows: 3 },
    { deleted: true, rows: 4 },
    { deleted: true, rows: 4 },
    { deleted: true, rows: 5 },
  ],
  '08-redo-and-lsns': [{ unflushed: false }, { unflushed: true }, { unflushed: false }, { rows: 1 }, {}],
  '09-checkpoints': [
    {},
    { checkpointAge: above(200_000), logWaits: 0 },
    { checkpointAge: above(200_000) },
    { checkpointAge: expect.toSatisfy((n) => n < 100) },
    { logWaits: above(0) },
  ],
  '11-flush-modes': [{}, { unflushed: true }],
  '12-torn-page': [{}, { sound: false }, { sound: false }, { restored: expect.arrayContaining(['test/account.ibd']) }],
  '13-rollback': [{ undoRecords: 2 }, { undoRecords: 4 }, { undoRecords: 2 }, {}],
  '14-read-views': [{}, {}, {}, {}, { history: 2 }, { history: 0 }],
  '19-change-buffer': [{ insert: 0 }, { insert: 0 }, { insert: 1 }, { insert: above(1) }],
};

describe.each(LESSONS)('the lesson %s', (id) => {
  const scenario = parseScenario(fs.readFileSync(path.join(FOLDER, `${id}.sql`), 'utf8'));

  it('says everything in English and in Chinese', () => {
    const explanations = scenario.steps
      .map(({ explanation }) => explanation)
      .filter((text, at) => at === 0 || Object.keys(text).length > 0);
    for (const text of [scenario.title, scenario.summary ?? {}, ...explanations, scenario.conclusion]) {
      expect(text).toEqual({
        en: expect.not.stringMatching(/\p{Script=Han}/u),
        zh: expect.stringMatching(/\p{Script=Han}/u),
      });
    }
  });

  it('gives its recorded results, and shows what it says it shows', async () => {
    const stage = new SimulatedStage(scenario.settings);
    const sights = [];
    const reports = await new ScenarioPlayer(scenario, stage).play(({ step: { action } }) => {
      if (action.kind === 'open') sights.push(sight(stage, action));
    });
    expect(differences(reports)).toEqual([]);
    expect(sights.length).toBeGreaterThan(1);
    if (id in CLAIMS) expect(sights).toMatchObject(CLAIMS[id]);
  });
});
