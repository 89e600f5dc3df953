<script setup lang="ts">
import { computed } from 'vue';
import type { Wreck } from '../../../../engine/lab/crash/reports';
import { formatBytes, formatCount } from '../../../shared/format';
import AddressLink from '../../../shared/widgets/AddressLink.vue';
import { t } from './messages';
import PageLinks from './PageLinks.vue';

const { wreck } = defineProps<{ wreck: Wreck; interruptedRecovery?: boolean }>();
const heading = computed(() => {
  const { action, memory } = wreck;
  const values = { how: t(`${action.kind}Action`), when: t(action.at ?? 'now'), mode: memory?.flushMode };
  return t(memory ? 'crashedAs' : 'crashedStarting', values);
});

/** The log from the checkpoint to its end, by how far each part had come. */
const stretches = computed(() => {
  const { checkpointLsn, flushedLsn, writtenLsn, lsn } = wreck.memory!;
  return [
    { name: t('synced'), fate: t('syncedFate'), tone: 'ok', bytes: flushedLsn - checkpointLsn },
    {
      name: t('written'),
      fate: t(wreck.powerCut ? 'writtenAtRisk' : 'writtenKept'),
      tone: 'warning',
      bytes: writtenLsn - flushedLsn,
    },
    { name: t('buffered'), fate: t('bufferedFate'), tone: 'danger', bytes: lsn - writtenLsn },
  ];
});
const writes = computed(() => {
  const count = (wanted: string): number => wreck.powerCut?.writes.filter(({ fate }) => fate === wanted).length ?? 0;
  return { lost: count('lost'), torn: count('torn'), kept: count('kept') };
});
const unfinished = computed(() => wreck.memory?.transactions.filter(({ commitLsn }) => commitLsn === 0).length ?? 0);
</script>

<template>
  <section class="card stack" :aria-label="t('survived')">
    <h3>
      {{ t('survived') }} <span class="muted">{{ heading }}</span>
    </h3>
    <p v-if="interruptedRecovery" class="callout">{{ t('interruptedRecovery') }}</p>
    <div v-if="wreck.memory" class="log">
      <div
        v-for="{ name, fate, tone, bytes } in stretches"
        :key="tone"
        :class="bytes > 0 ? tone : 'faint'"
        :style="{ flexGrow: bytes }"
      >
        <p>
          {{ name }} · <strong>{{ formatBytes(bytes) }}</strong>
        </p>
        <p v-if="bytes > 0" class="muted">{{ fate }}</p>
      </div>
    </div>
    <div class="sides">
      <div class="stack">
        <h4 class="caption">{{ t('onDisk') }}</h4>
        <p v-if="wreck.memory">
          {{ t('checkpointAt') }}
          <AddressLink class="mono" :to="{ view: 'redo', lsn: wreck.memory.checkpointLsn }"
            >LSN {{ formatCount(wreck.memory.checkpointLsn) }}</AddressLink
          >
        </p>
        <p v-if="wreck.powerCut">{{ t('writes', writes) }}</p>
        <PageLinks v-if="wreck.tornPages.length > 0" class="callout danger" data-torn :pages="wreck.tornPages">{{
          t('torn', { n: wreck.tornPages.length })
        }}</PageLinks>
        <p v-else>{{ t('noneTorn') }}</p>
      </div>
      <div v-if="wreck.memory" class="stack">
        <h4 class="caption">{{ t('inMemory') }}</h4>
        <PageLinks
          v-if="wreck.memory.dirtyPageCount > 0"
          :pages="wreck.memory.dirtyPages"
          :total="wreck.memory.dirtyPageCount"
        >
          {{ t('dirty', { n: wreck.memory.dirtyPageCount, count: formatCount(wreck.memory.dirtyPageCount) }) }}
        </PageLinks>
        <p v-else>{{ t('noneDirty') }}</p>
        <p v-if="unfinished > 0">{{ t('openTransactions', { n: unfinished }) }}</p>
      </div>
    </div>
  </section>
</template>

<style scoped>
h3 > span {
  margin-left: 6px;
  font-weight: 400;
}
h4 {
  margin: 0;
}
.log {
  display: flex;
  gap: 2px;
  font-size: 12px;
}
.log > div {
  padding: 3px 12px 0 0;
  border-top: 8px solid var(--tone, var(--border));
}
.sides {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(280px, 1fr));
  gap: 10px 24px;
}
.sides .stack {
  gap: 4px;
}
</style>
