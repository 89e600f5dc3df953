<script setup lang="ts">
import { History } from '@lucide/vue';
import type { Places } from '../../shared/address';
import { formatCount } from '../../shared/format';
import { inspect, useFiles } from '../../shared/inspect/client';
import { explain } from '../../shared/inspect/glossary/glossary';
import { useNavigation } from '../../shared/navigation';
import { useLive } from '../../shared/use-live';
import AddressLink from '../../shared/widgets/AddressLink.vue';
import EmptyState from '../../shared/widgets/EmptyState.vue';
import LiveContent from '../../shared/widgets/LiveContent.vue';
import SegmentedControl from '../../shared/widgets/SegmentedControl.vue';
import LogsSection from './LogsSection.vue';
import { t } from './messages';
import RowSection from './RowSection.vue';

const COUNTERS = [
  { name: 'maxTrxId', field: 'TRX_SYS_TRX_ID_STORE', page: 5 },
  { name: 'maxRowId', field: 'DICT_HDR_ROW_ID', page: 7 },
] as const;
const COUNTER_OFFSET = 38;

const props = defineProps<{ place: Places['undo'] }>();
const files = useFiles();
const navigation = useNavigation();
const undo = useLive(() => (props.place.row ? null : undefined), inspect.undo);

function show(section: 'logs' | 'versions'): void {
  const { space = 0, id = 0 } = files.tables.at(0) ?? {};
  navigation.go({ view: 'undo', row: section === 'versions' ? { space, index: id, key: '' } : undefined });
}
</script>

<template>
  <div class="column grow">
    <div class="toolbar">
      <SegmentedControl
        :model-value="place.row ? 'versions' : 'logs'"
        :label="t('show')"
        :options="[
          { value: 'logs', label: t('logs') },
          { value: 'versions', label: t('versions') },
        ]"
        @update:model-value="show"
      />
      <div id="undo-tools" class="tools" />
      <template v-if="undo.data.value?.counters">
        <span class="grow" />
        <span v-for="{ name, field, page } in COUNTERS" :key="name" class="muted" :title="explain(field)">
          {{ t(name) }}
          <AddressLink class="mono" :to="{ view: 'pages', space: 0, page, offset: COUNTER_OFFSET }">{{
            formatCount(undo.data.value.counters[name])
          }}</AddressLink>
        </span>
      </template>
    </div>
    <RowSection v-if="place.row" :row="place.row" />
    <LiveContent v-else v-slot="{ data }" :of="undo">
      <LogsSection v-if="data.segments.length > 0" :undo="data" :names="data.names" :place="place" />
      <EmptyState v-else :icon="History" :title="t('noSegments')" :hint="t('noSegmentsHint')" />
    </LiveContent>
  </div>
</template>

<style scoped>
.tools {
  display: contents;
}
</style>
