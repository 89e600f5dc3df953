<script setup lang="ts">
import { TriangleAlert } from '@lucide/vue';
import { computed } from 'vue';
import type { Pulse } from '../../main/host/protocol';
import AddressLink from '../shared/widgets/AddressLink.vue';
import { t } from './messages';

/** Any client may have changed these with SET GLOBAL, unasked. */
const { pulse } = defineProps<{ pulse: Pulse }>();
const warnings = computed(() => [
  ...(pulse.flushLogAtTrxCommit === 1
    ? []
    : [{ text: t('unsafeFlush'), hint: t(pulse.flushLogAtTrxCommit === 0 ? 'unsafeFlush0' : 'unsafeFlush2') }]),
  ...(pulse.doublewrite ? [] : [{ text: t('noDoublewrite'), hint: t('noDoublewriteHint') }]),
]);
</script>

<template>
  <AddressLink
    v-for="{ text, hint } in warnings"
    :key="text"
    class="badge warning"
    :title="hint"
    :to="{ view: 'lab', section: 'crash' }"
  >
    <TriangleAlert aria-hidden="true" />{{ text }}
  </AddressLink>
</template>

<style scoped>
.badge {
  line-height: 22px;
}
</style>
