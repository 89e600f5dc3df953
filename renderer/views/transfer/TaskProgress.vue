<script setup lang="ts">
import type { Progress } from '../../../engine/transfer/report';
import { formatCount } from '../../shared/format';
import ProgressBar from '../../shared/widgets/ProgressBar.vue';
import { t } from './messages';

defineProps<{ progress: Progress }>();
</script>

<template>
  <ProgressBar :value="progress.share ?? undefined" :label="t(progress.phase, { rows: formatCount(progress.rows) })" />
</template>
