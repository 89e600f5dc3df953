<script setup lang="ts">
import { FileQuestionMark } from '@lucide/vue';
import { computed } from 'vue';
import { t as common } from '../shared-messages';
import EmptyState from '../widgets/EmptyState.vue';
import { useFiles } from './client';
import { t } from './messages';

const files = useFiles();
const reasons = computed(() => files.error ?? files.listing?.unreadable.map(({ problem }) => problem).join(' · '));
</script>

<template>
  <EmptyState
    v-if="files.listing || files.error"
    :role="reasons ? 'alert' : undefined"
    :icon="FileQuestionMark"
    :title="t('nothingToRead')"
    :hint="reasons || t('nothingToReadHint')"
  />
  <p v-else class="muted padded appear-late" role="status">{{ common('loading') }}</p>
</template>
