<script setup lang="ts">
import { computed } from 'vue';
import type { UndoOverview } from '../../../engine/inspect/undo/undo-overview';
import type { Places } from '../../shared/address';
import { formatCount } from '../../shared/format';
import { useHost } from '../../shared/host-store';
import { inspect } from '../../shared/inspect/client';
import { useNavigation } from '../../shared/navigation';
import { useLive } from '../../shared/use-live';
import ConnectionChip from '../../shared/widgets/ConnectionChip.vue';
import EmptyState from '../../shared/widgets/EmptyState.vue';
import LiveContent from '../../shared/widgets/LiveContent.vue';
import LogChip from './LogChip.vue';
import LogRecords from './LogRecords.vue';
import { t } from './messages';
import SegmentGrid from './SegmentGrid.vue';
import SegmentLists from './SegmentLists.vue';

const props = defineProps<{ undo: UndoOverview; names: Record<number, string>; place: Places['undo'] }>();
const host = useHost();
const navigation = useNavigation();

/** Of a transaction's logs, the one for updates has more to show. */
function logOf(trx: number | undefined): UndoOverview['active'][number] | undefined {
  const logs = props.undo.active.filter(({ trxId }) => trxId === trx);
  return logs.find(({ kind }) => kind === 'update') ?? logs.at(0);
}

const holder = computed(() => props.undo.views?.at(0));
const trxLog = computed(() => logOf(props.place.trx));

/** With no place given, the oldest transaction's log. */
const log = useLive(() => {
  const { space, rseg, page, offset, segment, trx } = props.place;
  if (page !== undefined) return { space, rseg, page, offset };
  const active = trx === undefined && !segment ? logOf(props.undo.active.at(0)?.trxId) : trxLog.value;
  return active ? { space: active.space, rseg: active.rseg, page: active.page, offset: active.offset } : null;
}, inspect.undoLog);

const segment = computed(() => {
  const { segments } = props.undo;
  const wanted = props.place.segment ?? log.data.value?.rollbackSegment;
  if (wanted) return segments.find(({ space, page }) => space === wanted.space && page === wanted.page);
  return log.data.value
    ? undefined
    : (segments.find(({ history }) => history > 0) ?? segments.find(({ cached }) => cached > 0) ?? segments[0]);
});
const lists = useLive(
  () => (segment.value ? { id: segment.value.id, space: segment.value.space, page: segment.value.page } : null),
  inspect.rollbackSegment,
);
</script>

<template>
  <div class="stack padded scroll upper">
    <p class="callout row purge" :class="holder && undo.historyLength > 0 ? 'warning' : 'info'" data-purge>
      <b>{{ t('history', { n: undo.historyLength, count: formatCount(undo.historyLength) }) }}</b>
      <span v-if="holder"
        ><ConnectionChip :name="names[holder.connection] ?? '·'" /> {{ t('heldBy', { n: holder.minTrxId }) }}</span
      >
      <span v-else-if="undo.views">{{ t('notHeld') }}</span>
      <span v-if="host.running && host.pulse?.pausedJobs.includes('purge')">{{ t('purgePaused') }}</span>
    </p>
    <div class="overview">
      <SegmentGrid
        :segments="undo.segments"
        :selected="segment"
        @pick="
          navigation.go(
            { view: 'undo', segment: { space: $event.space, page: $event.page } },
            { replace: !!place.segment },
          )
        "
      />
      <section class="grow writers">
        <h3 class="caption">{{ t(undo.views ? 'running' : 'unfinished') }}</h3>
        <div class="chips scroll">
          <LogChip
            v-for="each in undo.active"
            :key="`${each.space}:${each.page}`"
            :log="each"
            :rseg="each.rseg"
            :current="log.data.value?.log"
          >
            <ConnectionChip v-if="each.connection" :name="names[each.connection]" />
          </LogChip>
        </div>
        <p v-if="undo.active.length === 0" class="faint">{{ t(undo.views ? 'noneRunning' : 'noneUnfinished') }}</p>
        <p v-if="!undo.views" class="faint">{{ t('unfinishedHint') }}</p>
        <p v-if="place.trx !== undefined && !trxLog" class="callout">{{ t('trxEnded', { n: place.trx }) }}</p>
      </section>
    </div>
    <SegmentLists v-if="lists.data.value" :segment="lists.data.value" :current="log.data.value?.log" />
  </div>
  <div class="column grow lower">
    <EmptyState
      v-if="!log.data.value && !log.error.value && !log.loading.value"
      :title="t('pickLog')"
      :hint="t('pickLogHint')"
    />
    <LiveContent v-else v-slot="{ data }" :of="log"><LogRecords :detail="data" :offset="place.offset" /></LiveContent>
  </div>
</template>

<style scoped>
.upper {
  flex: 0 1 auto;
  max-height: 66%;
}
.lower {
  border-top: 1px solid var(--border);
}
.purge {
  flex-wrap: wrap;
  gap: 2px 12px;
}
.overview {
  display: flex;
  flex-wrap: wrap;
  gap: 10px 24px;
}
.writers {
  flex-basis: 220px;
}
.writers > * + * {
  margin-top: 5px;
}
.chips {
  display: flex;
  flex-wrap: wrap;
  gap: 4px;
  max-height: 110px;
}
</style>
