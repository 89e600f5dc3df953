import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { z } from 'zod';
import { messageOf } from '../../engine/common/errors';
import { parseScenario } from '../../engine/scenario/parse';
import { DEFAULT_LANGUAGE, type Localized, type Scenario } from '../../engine/scenario/scenario';
import { defineArea, nothing, proceduresFor } from './area';
import type { Host } from './host';
import { packagePath } from './installation';
import { Playback } from './lessons/playback';
import { Recording } from './lessons/recording';
import { readTextFile } from './text-file';
import { writeWhole } from './write-whole';

const procedure = proceduresFor<Host>();
const grant = z.string().max(64);
const playbacks = new WeakMap<Host, Playback>();
const recordings = new WeakMap<Host, Recording>();

function lessonIds(): string[] {
  const files = readdirSync(packagePath('lessons')).filter((name) => name.endsWith('.sql'));
  return files.map((name) => basename(name, '.sql')).sort();
}

function readLesson(id: string): Scenario {
  if (!lessonIds().includes(id)) throw new Error(`There is no lesson named ${id}`);
  return parseScenario(readTextFile(packagePath(`lessons/${id}.sql`)));
}

/** A file that cannot be read is listed with the reason, and hides no other. */
function listEntryOf(id: string): { id: string; title: Localized; summary: Localized } {
  const name = { [DEFAULT_LANGUAGE]: id };
  try {
    const { title, summary, steps } = readLesson(id);
    return { id, title: Object.keys(title).length > 0 ? title : name, summary: summary ?? steps[0].explanation };
  } catch (error) {
    return { id, title: name, summary: { [DEFAULT_LANGUAGE]: messageOf(error) } };
  }
}

function playbackOf(host: Host): Playback {
  const playback = playbacks.get(host);
  if (!playback?.isOpen) throw new Error('No scenario is being played');
  return playback;
}

async function play(host: Host, source: string, isLesson: boolean, scenario: Scenario): Promise<void> {
  playbacks.set(host, await Playback.begin(host, { source, isLesson, scenario }));
}

/** Lessons, and the playing and recording of scenarios. They live in the host, because a scenario may kill the worker. */
export default defineArea('lessons', {
  list: procedure(nothing, () => lessonIds().map(listEntryOf)),

  begin: procedure(z.object({ id: z.string() }), (host, { id }) => play(host, id, true, readLesson(id))),

  beginFile: procedure(z.object({ grant }), (host, input) => {
    const path = host.grants.pathOf(input.grant, 'read');
    return play(host, basename(path), false, parseScenario(readTextFile(path)));
  }),

  beginAgain: procedure(nothing, (host) => {
    const { source, isLesson, scenario } = playbackOf(host).state;
    return play(host, source, isLesson, scenario);
  }),

  playback: procedure(nothing, (host) => (playbacks.get(host)?.isOpen ? playbackOf(host).state : null)),

  step: procedure(nothing, (host) => playbackOf(host).step()),

  leave: procedure(nothing, async (host) => {
    if (playbacks.get(host)?.isOpen) await host.leaveScratch();
    playbacks.delete(host);
  }),

  record: procedure(nothing, async (host) => {
    await recordings.get(host)?.stop();
    recordings.set(host, await Recording.begin(host));
  }),

  recording: procedure(nothing, (host) => {
    const recording = recordings.get(host);
    return recording ? { active: recording.active, steps: recording.stepCount } : null;
  }),

  /** Stops it too. It is kept until it is discarded, in case the saving is called off. */
  saveRecording: procedure(z.object({ grant }), async (host, input) => {
    const recording = recordings.get(host);
    if (!recording) throw new Error('Nothing has been recorded');
    await recording.stop();
    await writeWhole(host.grants.pathOf(input.grant, 'write'), (write) => write(recording.text()));
  }),

  discardRecording: procedure(nothing, async (host) => {
    await recordings.get(host)?.stop();
    recordings.delete(host);
  }),
});
