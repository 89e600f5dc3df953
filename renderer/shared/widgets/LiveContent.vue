<script setup lang="ts" generic="T">
import { TriangleAlert } from '@lucide/vue';
import { t } from '../shared-messages';
import type { Live } from '../use-live';
import EmptyState from './EmptyState.vue';

/** Shows the error or the wait of a `useLive`, and otherwise hands its data to the slot. */
defineProps<{ of: Live<T> }>();
defineSlots<{ default(props: { data: T }): unknown }>();
</script>

<template>
  <EmptyState
    v-if="of.error.value"
    role="alert"
    :icon="TriangleAlert"
    :title="t('cannotShow')"
    :hint="of.error.value"
  />
  <slot v-else-if="of.data.value !== null" :data="of.data.value" />
  <p v-else-if="of.loading.value" class="muted padded appear-late" role="status">{{ t('loading') }}</p>
</template>
