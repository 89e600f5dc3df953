<script setup lang="ts">
import { useHost } from '../../../shared/host-store';
import { useLive } from '../../../shared/use-live';
import ProgressBar from '../../../shared/widgets/ProgressBar.vue';
import type { LabPlace } from '../section';
import CrashControls from './CrashControls.vue';
import { EXPERIMENTS } from './experiments';
import FlushModeTable from './FlushModeTable.vue';
import { t } from './messages';
import RecoverySteps from './RecoverySteps.vue';
import { crashApi, useCrashLab } from './store';
import VerdictTable from './VerdictTable.vue';
import WreckSummary from './WreckSummary.vue';

defineProps<{ place: LabPlace }>();
const host = useHost();
const lab = useCrashLab();
const { data: aftermath } = useLive(() => undefined, crashApi.aftermath, { follow: () => null });
</script>

<template>
  <div class="grow scroll">
    <div class="lab stack padded">
      <h3 class="caption">{{ t('experiments') }}</h3>
      <div class="experiments">
        <button
          v-for="(_, name) in EXPERIMENTS"
          :key="name"
          :class="{ pointed: name === place.preset }"
          :disabled="lab.preparing !== null"
          @click="lab.runExperiment(name)"
        >
          <strong>{{ t(name) }}</strong><span class="muted">{{ t(`${name}Hint`) }}</span>
        </button>
      </div>
      <ProgressBar v-if="lab.preparing" :label="t('preparing')" />
      <template v-else>
        <CrashControls v-if="host.running || host.status.armed" />
        <template v-if="aftermath?.wreck">
          <WreckSummary :wreck="aftermath.wreck" :interrupted-recovery="aftermath.wreck.interruptedRecovery" />
          <VerdictTable
            v-if="aftermath.verdicts && host.running"
            :verdicts="aftermath.verdicts"
            :unlisted="aftermath.wreck.memory?.earlierCommits ?? 0"
          />
          <RecoverySteps />
        </template>
        <RecoverySteps v-else-if="host.status.cause === 'killed'" />
      </template>
      <FlushModeTable :pointed="place.preset === 'flush-modes'" />
    </div>
  </div>
</template>

<style scoped>
.lab {
  max-width: 1080px;
}
.lab > :deep(.card) {
  gap: 8px;
}
.experiments {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(190px, 1fr));
  gap: 8px;
  margin-top: -6px;
}
.experiments button {
  flex-direction: column;
  align-items: start;
  justify-content: start;
  gap: 1px;
  padding: 7px 10px;
  text-align: left;
  white-space: normal;
}
.experiments span {
  font-size: 12px;
}
.lab :deep(.pointed) {
  border-color: var(--accent);
  box-shadow: 0 0 0 1px var(--accent);
}
</style>
