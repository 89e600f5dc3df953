<script setup lang="ts">
import { computed } from 'vue';
import type { UndoLogView } from '../../../engine/inspect/undo/undo-logs';
import AddressLink from '../../shared/widgets/AddressLink.vue';
import { t } from './messages';

const props = defineProps<{ log: UndoLogView; rseg: number; current?: UndoLogView }>();
const isCurrent = computed(() =>
  (['space', 'page', 'offset'] as const).every((key) => props.log[key] === props.current?.[key]),
);
</script>

<template>
  <AddressLink
    class="log"
    :aria-current="isCurrent"
    :to="{ view: 'undo', space: log.space, rseg, page: log.page, offset: log.offset }"
  >
    <slot />{{ t('trx', { n: log.trxId }) }}
    <span class="muted"
      >{{ t(log.kind) }}<template v-if="log.pageCount > 1"> · {{ t('pages', { n: log.pageCount }) }}</template></span
    >
  </AddressLink>
</template>

<style scoped>
.log {
  display: inline-flex;
  flex: none;
  align-items: center;
  gap: 6px;
  padding: 2px 7px;
  border: 1px solid var(--border-strong);
  border-radius: var(--radius);
  font-size: 12px;
}
.log:hover {
  background: var(--hover);
  text-decoration: none;
}
.log[aria-current='true'] {
  border-color: var(--accent);
  background: var(--selected);
}
</style>
