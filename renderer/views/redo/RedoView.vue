<script setup lang="ts">
import { ScrollText } from '@lucide/vue';
import type { Places } from '../../shared/address';
import { inspect } from '../../shared/inspect/client';
import { useLive } from '../../shared/use-live';
import EmptyState from '../../shared/widgets/EmptyState.vue';
import LiveContent from '../../shared/widgets/LiveContent.vue';
import LogExplorer from './LogExplorer.vue';
import LogHeaders from './LogHeaders.vue';
import { t } from './messages';

defineProps<{ place: Places['redo'] }>();
const redo = useLive(() => undefined, inspect.redo);
</script>

<template>
  <div class="column grow">
    <LiveContent v-slot="{ data: { overview, types } }" :of="redo">
      <EmptyState v-if="!overview" :icon="ScrollText" :title="t('noLog')" :hint="t('noLogHint')" />
      <LogExplorer v-else-if="overview.ring" :overview="overview" :ring="overview.ring" :types="types" :place="place" />
      <div v-else class="scroll padded stack">
        <p class="callout warning" role="status">
          <b>{{ t('notDecoded') }}.</b> {{ t('notDecodedHint', { format: overview.format }) }}
        </p>
        <LogHeaders :overview="overview" />
      </div>
    </LiveContent>
  </div>
</template>
