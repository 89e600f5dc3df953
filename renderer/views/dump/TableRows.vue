<script setup lang="ts">
import { ChevronLeft, ChevronRight, FileQuestion, LifeBuoy } from '@lucide/vue';
import { computed, ref, shallowRef, watch } from 'vue';
import type { DumpChoice } from '../../../main/host/api/dump';
import { formatCount } from '../../shared/format';
import { useLive } from '../../shared/use-live';
import EmptyState from '../../shared/widgets/EmptyState.vue';
import LiveContent from '../../shared/widgets/LiveContent.vue';
import ProgressBar from '../../shared/widgets/ProgressBar.vue';
import SegmentedControl from '../../shared/widgets/SegmentedControl.vue';
import { api } from './client';
import DefinitionBox from './DefinitionBox.vue';
import { t } from './messages';
import ProblemList from './ProblemList.vue';
import RowGrid from './RowGrid.vue';
import { useSaving } from './use-saving';

const FORMATS = { sql: 'SQL', csv: 'CSV', jsonl: 'JSON Lines' } as const;
const REFUSALS: Record<string, 'needsDefinition' | 'misfit' | undefined> = {
  'no-definition': 'needsDefinition',
  'bad-definition': 'misfit',
};

const props = defineProps<{ table: string }>();

const which = ref<'live' | 'deleted'>('live');
const force = ref(false);
const ddl = shallowRef<DumpChoice['ddl']>(null);
const offset = ref(0);
const showsDefinition = ref(false);
const searched = ref<number>();
const saving = useSaving();

const choice = computed(() => ({
  table: props.table,
  ddl: ddl.value,
  deleted: which.value === 'deleted',
  force: force.value,
}));
/** Stands for the choice in requests, whose inputs are compared as JSON: a definition may be a large file. */
const revision = ref(0);
watch(choice, () => {
  revision.value++;
  offset.value = 0;
  searched.value = undefined;
  saving.outcome.value = null;
});

const still = { follow: () => null };
const preview = useLive(
  () => ({ revision: revision.value, offset: offset.value }),
  ({ offset }, { signal }) =>
    api.preview({ ...choice.value, offset }, { signal, onProgress: ({ share }) => (searched.value = share) }),
  still,
);
const page = computed(() => (preview.data.value?.refusal === null ? preview.data.value : null));
const refusal = computed(() => preview.data.value?.refusal ?? null);
const count = useLive(
  () => (page.value ? revision.value : null),
  (_, options) => api.count(choice.value, options),
  still,
);
const total = computed(() => (count.loading.value ? undefined : count.data.value?.rows));

/** Each reads a different part of the file, so the one that met the most is shown. */
const outcome = computed(() => {
  const outcomes = [page.value, count.loading.value ? null : count.data.value, saving.outcome.value];
  return outcomes.reduce(
    (worst, next) => ((next?.problemCount ?? 0) > (worst?.problemCount ?? 0) ? next : worst),
    null,
  );
});
const range = computed(() => ({
  first: formatCount(offset.value + 1),
  last: formatCount(offset.value + (page.value?.shown.length ?? 0)),
  total: total.value === undefined ? '…' : formatCount(total.value),
}));
</script>

<template>
  <div class="toolbar">
    <slot />
    <SegmentedControl
      v-model="which"
      :label="t('which')"
      :options="[
        { value: 'live', label: t('live') },
        { value: 'deleted', label: t('deleted') },
      ]"
    />
    <label class="row" :title="t('forceHint')"><input v-model="force" type="checkbox" />{{ t('force') }}</label>
    <button :aria-pressed="showsDefinition" :disabled="!page" @click="showsDefinition = !showsDefinition">
      {{ t('definition') }}
    </button>
    <span class="grow" />
    <div class="row" role="group" :aria-label="t('save')">
      <span class="muted">{{ t('save') }}</span>
      <button
        v-for="(label, format) in FORMATS"
        :key="format"
        :disabled="!page || saving.progress.value !== null"
        @click="page && saving.save(choice, page.definition.name, format)"
      >
        {{ label }}
      </button>
    </div>
  </div>

  <div v-if="saving.progress.value" class="toolbar">
    <ProgressBar
      class="grow"
      :value="saving.progress.value.share"
      :label="t('saving', { rows: formatCount(saving.progress.value.rows) })"
    />
    <button @click="saving.cancel">{{ t('cancel') }}</button>
  </div>
  <DefinitionBox
    v-if="refusal ? REFUSALS[refusal.reason] || ddl : showsDefinition"
    v-model="ddl"
    :in-use="page?.definition.createTable"
  />

  <div v-if="preview.loading.value && searched !== undefined" class="padded">
    <ProgressBar :value="searched" :label="t('searching')" />
  </div>
  <LiveContent v-else :of="preview">
    <EmptyState
      v-if="refusal"
      role="alert"
      :icon="FileQuestion"
      :title="t(REFUSALS[refusal.reason] ?? 'unreadable')"
      :hint="refusal.message"
    >
      <span v-if="refusal.reason === 'no-definition'" class="faint">{{ t('structureHint') }}</span>
    </EmptyState>
    <template v-else-if="page">
      <p v-if="page.staleness" class="callout warning note">{{ t(page.staleness) }}</p>
      <p v-for="note in page.definition.notes" :key="note" class="callout info note">{{ note }}</p>
      <ProblemList v-if="outcome" :outcome="outcome" :space="page.definition.space" />
      <RowGrid v-if="page.shown.length > 0" :definition="page.definition" :rows="page.shown" />
      <EmptyState v-else-if="which === 'live'" :icon="LifeBuoy" :title="t('noRows')" />
      <EmptyState v-else :icon="LifeBuoy" :title="t('noDeleted')" :hint="t('noDeletedHint')" />
      <footer class="toolbar">
        <span class="badge">{{ page.definition.version }}</span>
        <span class="muted">{{ t(page.definition.source) }}</span>
        <span class="grow" />
        <span v-if="page.shown.length > 0" role="status">{{ t('range', range) }}</span>
        <button class="icon" :aria-label="t('previous')" :disabled="offset === 0" @click="offset -= page.pageRows">
          <ChevronLeft />
        </button>
        <button
          class="icon"
          :aria-label="t('next')"
          :disabled="page.shown.length < page.pageRows || offset + page.pageRows >= (total ?? Infinity)"
          @click="offset += page.pageRows"
        >
          <ChevronRight />
        </button>
      </footer>
    </template>
  </LiveContent>
</template>

<style scoped>
.note {
  margin: 8px 10px;
}

footer {
  border-top: 1px solid var(--border);
  border-bottom: none;
}
</style>
