<script setup lang="ts">
import { computed } from 'vue';
import type { TransactionInfo } from '../../../engine/sql/session/session-info';
import DetailsPanel from '../../shared/widgets/DetailsPanel.vue';
import FieldList from '../../shared/widgets/FieldList.vue';
import { t } from './messages';

const { view } = defineProps<{ name: string; view: NonNullable<TransactionInfo['readView']> }>();
const fields = computed(() => [
  { label: 'creator_trx_id', value: view.creatorTrxId, note: t('creatorNote') },
  { label: 'min_trx_id', value: view.minTrxId, note: t('minNote') },
  { label: 'max_trx_id', value: view.maxTrxId, note: t('maxNote') },
  { label: 'm_ids', value: `[${view.activeIds.join(', ')}]`, note: t('idsNote') },
]);
</script>

<template>
  <DetailsPanel :title="t('readViewOf', { name })"><FieldList :fields="fields" /></DetailsPanel>
</template>
