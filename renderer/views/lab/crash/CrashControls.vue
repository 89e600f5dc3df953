<script setup lang="ts">
import { Pause, Play } from '@lucide/vue';
import { computed, ref } from 'vue';
import type { CrashPoint } from '../../../../engine/io/crash-points';
import type { CrashAction, UnsyncedFate } from '../../../../engine/scenario/scenario';
import { formatCount } from '../../../shared/format';
import { useHost } from '../../../shared/host-store';
import { useLive } from '../../../shared/use-live';
import SegmentedControl from '../../../shared/widgets/SegmentedControl.vue';
import { t } from './messages';
import { crashApi, labApi, useCrashLab } from './store';

const FATES: UnsyncedFate[] = ['lose', 'tear', 'keep'];
const FLUSH_MODES = [1, 2, 0] as const;

const host = useHost();
const lab = useCrashLab();
const { data: state } = useLive(() => (host.running ? undefined : null), labApi.state);
const kind = ref<CrashAction['kind']>('kill');
const at = ref<CrashPoint | null>(null);
const fate = ref<UnsyncedFate>('lose');
const kinds = computed(() => (['kill', 'power-cut'] as const).map((value) => ({ value, label: t(`${value}Action`) })));
const armed = computed(() => host.status.armed);

/** Whether something that can lose data may go ahead; if not, the user is asked. */
function mayLoseData(): boolean {
  lab.asking = !host.status.canCutPower;
  return host.status.canCutPower;
}

async function setFlushMode({ target }: Event): Promise<void> {
  const select = target as HTMLSelectElement;
  const mode = Number(select.value);
  if (mode === 1 || mayLoseData()) await labApi.setFlushMode({ mode });
  else select.value = String(host.pulse?.flushLogAtTrxCommit);
}

async function crash(): Promise<void> {
  if (kind.value === 'kill') await lab.crash({ kind: 'kill', at: at.value });
  else if (mayLoseData()) await lab.crash({ kind: 'power-cut', at: at.value, fate: fate.value });
}
</script>

<template>
  <section class="card stack" :aria-label="t('ownCrash')">
    <h3>{{ t('ownCrash') }}</h3>
    <template v-if="state">
      <div class="row">
        <button
          :title="t('transfersHint')"
          @click="state.running ? labApi.stopTransfers() : labApi.startTransfers({ provoke: armed?.at ?? null })"
        >
          <component :is="state.running ? Pause : Play" />{{ t(state.running ? 'stopTransfers' : 'startTransfers') }}
        </button>
        <span v-if="state.committed > 0" class="muted">{{
          t('committed', { count: formatCount(state.committed) })
        }}</span>
        <span class="grow" />
        <label class="row">
          <code class="muted">innodb_flush_log_at_trx_commit</code>
          <select :value="host.pulse?.flushLogAtTrxCommit" @change="setFlushMode">
            <option v-for="mode in FLUSH_MODES" :key="mode" :value="mode">{{ t(`mode${mode}`) }}</option>
          </select>
        </label>
      </div>
      <div class="row">
        <SegmentedControl v-model="kind" :label="t('how')" :options="kinds" />
        <select v-model="at" :aria-label="t('when')">
          <option v-for="point in [null, ...state.crashPoints]" :key="point ?? 'now'" :value="point">
            {{ t(point ?? 'now') }}
          </option>
        </select>
        <select v-if="kind === 'power-cut'" v-model="fate" :aria-label="t('fate')">
          <option v-for="name in FATES" :key="name" :value="name">{{ t(name) }}</option>
        </select>
        <button class="danger" @click="crash">{{ t(at ? 'arm' : 'crashNow') }}</button>
      </div>
    </template>
    <div v-if="armed" class="callout warning row" role="status">
      <span class="grow">{{
        t(armed.at === 'during-recovery' ? 'armedRecovery' : 'armed', {
          how: t(`${armed.kind}Action`),
          when: t(armed.at ?? 'now'),
        })
      }}</span>
      <button @click="crashApi.order(null)">{{ t('disarm') }}</button>
    </div>
  </section>
</template>

<style scoped>
.row {
  flex-wrap: wrap;
}
</style>
