<script setup lang="ts">
import { ArrowDown, ArrowUp, SearchX } from '@lucide/vue';
import { computed, ref, useTemplateRef } from 'vue';
import type { RedoOverview, RingView } from '../../../engine/inspect/redo/log-headers';
import type { RedoRow } from '../../../engine/inspect/redo/log-records';
import type { Places } from '../../shared/address';
import { formatCount } from '../../shared/format';
import { inspect } from '../../shared/inspect/client';
import { useSize } from '../../shared/use-size';
import { useNavigation } from '../../shared/navigation';
import { useLive } from '../../shared/use-live';
import EmptyState from '../../shared/widgets/EmptyState.vue';
import LiveContent from '../../shared/widgets/LiveContent.vue';
import ModalDialog from '../../shared/widgets/ModalDialog.vue';
import LogHeaders from './LogHeaders.vue';
import LogLanes from './LogLanes.vue';
import LogPositions from './LogPositions.vue';
import LogRing from './LogRing.vue';
import { t } from './messages';
import RecordDetails from './RecordDetails.vue';
import RecordTable from './RecordTable.vue';
import RedoFilters from './RedoFilters.vue';
import { useRedoList } from './use-redo-list';

const NARROW = 680;

const props = defineProps<{ overview: RedoOverview; ring: RingView; types: string[]; place: Places['redo'] }>();
const navigation = useNavigation();
const size = useSize(useTemplateRef('top'));
const showsHeaders = ref(false);

const { list, progress, racing, extend } = useRedoList(
  () => props.place.lsn,
  () => {
    const { lsn, ...filter } = props.place;
    return filter;
  },
);

const outOfReach = computed(() => {
  const { lsn } = props.place;
  const { oldest, current } = props.ring.positions;
  if (lsn === undefined || (lsn >= oldest && lsn <= current)) return null;
  return t(lsn < oldest ? 'overwritten' : 'beyond', { lsn: formatCount(lsn), oldest: formatCount(oldest) });
});

/** A page's LSN is the end of a mini-transaction, whose last record for that page is the one meant. */
const listed = computed(() => {
  const { lsn } = props.place;
  const rows = list.data.value?.rows ?? [];
  if (lsn === undefined) return rows.findLast(({ address }) => address) ?? rows.at(-1);
  const spanning = rows.find((row) => row.lsn < lsn && lsn <= row.endLsn);
  return spanning ?? rows.findLast((row) => row.lsn < lsn && lsn === row.group.endLsn);
});
const around = useLive(() => {
  const lsn = listed.value?.lsn ?? props.place.lsn;
  return lsn === undefined || racing.value ? null : { lsn };
}, inspect.redoAround);
const selected = computed(() => {
  const rows = around.data.value?.rows ?? [];
  const { lsn = Infinity } = props.place;
  return listed.value ?? rows.find((row) => lsn <= row.endLsn);
});

function go(change: Places['redo'], replace = false): void {
  navigation.go({ view: 'redo', ...props.place, ...change }, { replace });
}

const pick = (row: RedoRow): void => go({ lsn: row.endLsn }, props.place.lsn !== undefined);
</script>

<template>
  <div ref="top" class="row top">
    <LogRing
      :ring="ring"
      :file-count="overview.files.length"
      :selected="place.lsn === undefined ? undefined : selected?.lsn"
      @pick="go({ lsn: $event })"
    />
    <LogPositions :overview="overview" :ring="ring" @headers="showsHeaders = true" />
  </div>
  <p v-if="racing" class="lanes racing row muted">{{ t('racing') }}</p>
  <LogLanes
    v-else
    class="lanes"
    :around="around.data.value ?? { blocks: [], rows: [] }"
    :selected="selected"
    @pick="pick"
  />
  <RedoFilters :place="place" :types="types" :current-lsn="ring.positions.current" @change="go" />
  <p v-if="outOfReach" class="callout warning" role="status">{{ outOfReach }}</p>
  <LiveContent v-slot="{ data }" :of="list">
    <RecordTable
      v-if="data.rows.length > 0"
      :rows="data.rows"
      :selected="selected"
      :following="place.lsn === undefined"
      :narrow="size.width < NARROW"
      @pick="pick"
    />
    <EmptyState v-else :icon="SearchX" :title="t('nothing')" :hint="t('nothingHint')" />
  </LiveContent>
  <div class="toolbar searched">
    <template v-if="list.data.value">
      <button class="quiet" :disabled="list.data.value.fromLsn <= ring.positions.oldest" @click="extend('earlier')">
        <ArrowUp aria-hidden="true" />{{ t('earlier') }}
      </button>
      <button
        class="quiet"
        :disabled="place.lsn === undefined || list.data.value.toLsn >= ring.positions.current"
        @click="extend('later')"
      >
        <ArrowDown aria-hidden="true" />{{ t('later') }}
      </button>
      <span class="faint grow ellipsis">{{
        t('searched', { from: formatCount(list.data.value.fromLsn), to: formatCount(list.data.value.toLsn) })
      }}</span>
    </template>
    <label v-if="progress !== null" class="row muted appear-late"
      >{{ t('searching') }}<progress :value="progress"
    /></label>
  </div>
  <RecordDetails
    v-if="selected"
    :row="selected"
    :blocks="around.data.value?.blocks ?? []"
    :positions="ring.positions"
    @pick="go({ lsn: $event }, true)"
  />
  <ModalDialog v-if="showsHeaders" :title="t('headers')" :width="860" @close="showsHeaders = false"
    ><LogHeaders :overview="overview"
  /></ModalDialog>
</template>

<style scoped>
.top {
  gap: 16px;
  padding: 6px 12px 2px;
}
@container pane (width < 440px) {
  .top > svg {
    width: 110px;
  }
}
.lanes {
  margin: 0 12px 6px;
}
.racing {
  flex: 0 0 70px;
  justify-content: center;
  border-radius: var(--radius);
  background: var(--surface-chrome);
}
.searched {
  min-height: 30px;
  padding-block: 2px;
  border-top: 1px solid var(--border);
  border-bottom: 0;
  font-size: 12px;
}
</style>
