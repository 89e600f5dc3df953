<script setup lang="ts">
import { TriangleAlert } from '@lucide/vue';
import { computed, onScopeDispose, watch } from 'vue';
import type { Pulse } from '../../main/host/protocol';
import { useHost } from '../shared/host-store';
import { dismiss, notify } from '../shared/notices';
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

// The lab asks first, and where it has, the badge is enough. Otherwise the change is announced, for as long as it holds.
const host = useHost();
const unasked = computed(() =>
  host.status.scratch || host.status.canCutPower ? [] : warnings.value.map(({ hint }) => hint),
);
watch(unasked, (hints, earlier) => {
  for (const hint of earlier) if (!hints.includes(hint)) dismiss(hint);
  for (const hint of hints) if (!earlier.includes(hint)) notify(hint, 'warning');
});
onScopeDispose(() => unasked.value.forEach(dismiss));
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
