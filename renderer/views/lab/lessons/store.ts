import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type lessonsArea from '../../../../main/host/lessons-area';
import type { PlaybackState } from '../../../../main/host/lessons/playback';
import { areaClient } from '../../../shared/api';
import { CONNECTION_NAMES } from '../../../shared/connections';
import { pickFile, saveFile } from '../../../shared/files';
import { useHost } from '../../../shared/host-store';
import { useNavigation } from '../../../shared/navigation';
import { useLive } from '../../../shared/use-live';
import { useConsole } from '../../console/store';
import { chaptersOf } from './chapters';

const api = areaClient<typeof lessonsArea>('lessons');
/** As in engine/scenario/scenario.ts. */
const [SETUP_CONNECTION, DATABASE] = ['setup', 'test'];

/** The lessons, and the scenario that is being played. */
export const useLessons = defineStore('lessons', () => {
  const host = useHost();
  const navigation = useNavigation();
  const consoles = useConsole();
  const lessons = useLive(() => undefined, api.list, { follow: () => null });
  const playback = shallowRef<PlaybackState | null>(null);
  const busy = ref(false);
  /** The chapter on screen, which may be an earlier one than the last played. */
  const shown = ref(0);
  /** Leaving cuts off the step that is running, whose failure is then no news. */
  let left = false;

  const chapters = computed(() => (playback.value ? chaptersOf(playback.value.scenario) : []));
  const position = computed(() => playback.value?.played.length ?? 0);
  const reached = computed(() =>
    Math.max(
      0,
      chapters.value.findLastIndex(({ first }) => first < position.value),
    ),
  );
  const finished = computed(() => position.value === playback.value?.scenario.steps.length);
  const nextLesson = computed(() => {
    const all = lessons.data.value ?? [];
    return playback.value?.isLesson ? all[all.findIndex(({ id }) => id === playback.value?.source) + 1] : undefined;
  });

  async function refresh(): Promise<void> {
    playback.value = await api.playback();
    shown.value = reached.value;
  }
  // The playback lives in the host, so it outlasts a reload of the page; it ends when its directory is left.
  watch(
    () => host.status.target?.path,
    () => busy.value || refresh(),
    { immediate: true },
  );

  async function exclusively(work: () => Promise<unknown>): Promise<void> {
    if (busy.value) return;
    busy.value = true;
    left = false;
    try {
      await work();
    } catch (error) {
      if (left) return;
      await refresh();
      throw error;
    } finally {
      busy.value = false;
    }
  }

  /** The user can go on typing where the scenario's connections are. */
  function offerPane(name: string): void {
    if (CONNECTION_NAMES.includes(name)) consoles.paneNamed(name).database ??= DATABASE;
  }

  async function playUntil(end: number): Promise<void> {
    while (playback.value && position.value < end) {
      const { action } = playback.value.scenario.steps[position.value];
      shown.value = chapters.value.findLastIndex(({ first }) => first <= position.value);
      const played = await api.step();
      if (left) return;
      playback.value = { ...playback.value, played: [...playback.value.played, played] };
      if (action.kind === 'sql') offerPane(action.connection);
      if (played.destination) navigation.go(played.destination);
      host.noteUserChange();
    }
  }

  /** A lesson opens with its first chapter played; a replay, with its tables made. */
  function start(begin: () => Promise<void>): Promise<void> {
    return exclusively(async () => {
      await consoles.expectNoTransaction();
      await begin();
      await refresh();
      if (!playback.value) return;
      for (const { name } of [...consoles.panes]) offerPane(name);
      const { isLesson, scenario } = playback.value;
      const afterSetup = scenario.steps.findIndex(
        ({ action }) => action.kind !== 'sql' || action.connection !== SETUP_CONNECTION,
      );
      await playUntil(isLesson ? chapters.value[0].end : afterSetup);
    });
  }

  async function replayFile(): Promise<void> {
    const file = await pickFile(['sql']);
    if (file) await start(() => api.beginFile({ grant: file.grant }));
  }

  /** Goes on by a chapter in a lesson, and by a step in a replay. */
  async function next(): Promise<void> {
    if (shown.value < reached.value) shown.value++;
    else if (!playback.value?.isLesson) await exclusively(() => playUntil(position.value + 1));
    else await exclusively(() => playUntil(chapters.value.find(({ end }) => end > position.value)!.end));
  }

  async function leave(): Promise<void> {
    left = true;
    await api.leave();
    await refresh();
  }

  return {
    lessons: lessons.data,
    playback,
    busy,
    shown,
    chapters,
    position,
    reached,
    finished,
    nextLesson,
    begin: (id: string) => start(() => api.begin({ id })),
    beginAgain: () => start(() => api.beginAgain()),
    replayFile,
    next,
    playToEnd: () => exclusively(() => playUntil(playback.value!.scenario.steps.length)),
    leave,
  };
});

/** The recording of the consoles, while there is one. */
export const useRecording = defineStore('recording', () => {
  const navigation = useNavigation();
  const state = useLive(() => undefined, api.recording);

  async function record(): Promise<void> {
    await api.record();
    state.refresh();
    navigation.show('console');
  }

  async function discard(): Promise<void> {
    await api.discardRecording();
    state.refresh();
  }

  async function save(): Promise<void> {
    const saved = await saveFile('scenario.sql', (grant) => api.saveRecording({ grant }).then(() => true));
    if (saved) await discard();
  }

  return { state: state.data, record, discard, save };
});
