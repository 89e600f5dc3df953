<script setup lang="ts">
import { computed, onMounted, useTemplateRef } from 'vue';
import type { Verdict } from '../../../../engine/lab/crash/reports';
import { formatCount } from '../../../shared/format';
import { useLive } from '../../../shared/use-live';
import DataTable, { type Column } from '../../../shared/widgets/DataTable.vue';
import { t } from './messages';
import { labApi } from './store';

const ROWS_SHOWN = 12;

const { verdicts } = defineProps<{ verdicts: Verdict[]; unlisted: number }>();
const card = useTemplateRef('card');
const { data: audit } = useLive(() => undefined, labApi.audit, { follow: () => null });
const isBroken = ({ state, kept }: Verdict): boolean => state === 'acknowledged' && !kept;
const broken = computed(() => verdicts.filter(isBroken).length);
const holds = computed(() => !audit.value || audit.value.total === audit.value.expectedTotal);
/** The latest first, and before all of them those that had no answer. */
const rows = computed(() =>
  verdicts.toReversed().sort((a, b) => Number(a.state === 'acknowledged') - Number(b.state === 'acknowledged')),
);
const columns = computed((): Column<Verdict>[] => [
  { key: 'id', label: t('trx'), width: '70px', mono: true },
  { key: 'state', label: t('told'), width: '120px', text: ({ state }) => t(state) },
  { key: 'kept', label: t('outcome'), width: '76px' },
  { key: 'reason', label: t('why'), width: '3fr', text: ({ reason }) => t(`why_${reason}`) },
  { key: 'statement', label: 'SQL', width: '2fr', mono: true },
]);

onMounted(() => card.value?.scrollIntoView({ block: 'nearest' }));
</script>

<template>
  <section ref="card" class="card stack" :aria-label="t('verdict')">
    <h3>{{ t('verdict') }}</h3>
    <p class="callout" :class="broken > 0 || !holds ? 'danger' : 'ok'">
      <strong>{{ broken > 0 ? t('promiseBroken', { n: broken }) : t('promiseKept') }}</strong>
      {{
        audit &&
        t(holds ? 'auditHolds' : 'auditFails', {
          total: formatCount(audit.total),
          expected: formatCount(audit.expectedTotal),
        })
      }}
    </p>
    <div v-if="rows.length > 0" class="column" :style="{ height: `${24 * (Math.min(rows.length, ROWS_SHOWN) + 1)}px` }">
      <DataTable :label="t('verdict')" :columns="columns" :rows="rows">
        <template #kept="{ row }"
          ><span class="badge" :class="{ ok: row.kept, danger: isBroken(row) }">{{
            t(row.kept ? 'kept' : 'lost')
          }}</span></template
        >
      </DataTable>
    </div>
    <p v-else class="muted">{{ t('noTransactions') }}</p>
    <p v-if="unlisted > 0" class="faint">{{ t('earlierCommits', { count: formatCount(unlisted) }) }}</p>
  </section>
</template>
