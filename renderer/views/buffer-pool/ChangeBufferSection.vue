<script setup lang="ts">
import { Inbox } from '@lucide/vue';
import { computed } from 'vue';
import type { WaitingChange } from '../../../engine/inspect/change-buffer';
import { useLive } from '../../shared/use-live';
import AddressLink from '../../shared/widgets/AddressLink.vue';
import DataTable, { type Column } from '../../shared/widgets/DataTable.vue';
import EmptyState from '../../shared/widgets/EmptyState.vue';
import JobControls from '../../shared/widgets/JobControls.vue';
import LiveContent from '../../shared/widgets/LiveContent.vue';
import { api } from './client';
import FigureRow from './FigureRow.vue';
import { t } from './messages';
import SettingChoice from './SettingChoice.vue';

const buffer = useLive(() => undefined, api.changeBuffer);
const columns = computed((): Column<WaitingChange>[] => [
  { key: 'target', label: t('target'), width: '90px', mono: true },
  { key: 'owner', label: t('owner') },
  { key: 'operation', label: t('operation'), width: '100px', text: ({ operation }) => t(operation) },
  { key: 'entry', label: t('entry'), width: '2fr', mono: true },
  { key: 'storedAt', label: t('storedAt'), width: '80px', mono: true },
]);
const figures = computed(() =>
  (['treePages', 'buffered', 'merged', 'discarded', 'merges'] as const).map((name) => ({
    label: t(name),
    value: buffer.data.value![name],
  })),
);
</script>

<template>
  <LiveContent v-slot="{ data }" :of="buffer">
    <div class="stack padded">
      <FigureRow :figures="figures">
        <SettingChoice name="innodb_change_buffering" :choices="['all', 'inserts', 'deletes', 'changes', 'none']" />
        <JobControls job="merge" />
      </FigureRow>
      <p class="muted">
        {{ t('changeIntro') }}
        <template v-if="data.more">{{ t('firstChanges', { shown: data.changes.length }) }}</template>{{ ' ' }}
        <AddressLink :to="{ view: 'pages', ...data.root }">{{ t('showRoot') }}</AddressLink>
      </p>
    </div>
    <DataTable v-if="data.changes.length > 0" :label="t('changeBuffer')" :columns="columns" :rows="data.changes">
      <template #target="{ row: { target } }"
        ><AddressLink :to="{ view: 'pages', ...target }">{{ target.space }}:{{ target.page }}</AddressLink></template
      >
      <template #storedAt="{ row: { storedAt } }"
        ><AddressLink :to="{ view: 'pages', ...storedAt }"
          >{{ storedAt.space }}:{{ storedAt.page }}</AddressLink
        ></template
      >
    </DataTable>
    <EmptyState v-else :icon="Inbox" :title="t('noChanges')" :hint="t('noChangesHint')" />
  </LiveContent>
</template>
