import { defineStore } from 'pinia';
import { ref, shallowRef } from 'vue';
import type { FlushModeOutcome } from '../../../../engine/lab/crash/reports';
import type { CrashAction } from '../../../../engine/scenario/scenario';
import type crashLabArea from '../../../../main/host/api/crash-lab';
import type crashArea from '../../../../main/host/crash-area';
import { areaClient } from '../../../shared/api';
import { useConsole } from '../../console/store';
import { EXPERIMENTS, type ExperimentName } from './experiments';

export const crashApi = areaClient<typeof crashArea>('crash');
export const labApi = areaClient<typeof crashLabArea>('crashLab');

/** What must outlive the view, which is made anew for each directory. */
export const useCrashLab = defineStore('crashLab', () => {
  const consoles = useConsole();
  const preparing = ref<ExperimentName | null>(null);
  /** Something unsafe was asked for, and the user is to say where it may happen. */
  const asking = ref(false);
  const comparison = shallowRef<FlushModeOutcome[]>([]);
  const comparing = ref(false);

  /** Running transfers are steered towards the crash point. */
  async function crash(action: CrashAction): Promise<void> {
    if (action.at && (await labApi.state()).running) await labApi.startTransfers({ provoke: action.at });
    await crashApi.order(action);
  }

  async function runExperiment(name: ExperimentName): Promise<void> {
    const { crash: action, ...settings } = EXPERIMENTS[name];
    preparing.value = name;
    try {
      await consoles.expectNoTransaction();
      await crashApi.openExperiment(settings);
      await labApi.startTransfers({ provoke: action.at });
      await crashApi.order(action);
    } finally {
      preparing.value = null;
    }
  }

  async function compare(): Promise<void> {
    const seed = Math.floor(Math.random() * 2 ** 31);
    comparing.value = true;
    comparison.value = [];
    try {
      comparison.value = await labApi.compareFlushModes({ seed }, { onProgress: (done) => (comparison.value = done) });
    } finally {
      comparing.value = false;
    }
  }

  return { preparing, asking, comparison, comparing, crash, runExperiment, compare };
});
