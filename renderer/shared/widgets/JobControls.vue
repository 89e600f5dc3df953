<script setup lang="ts">
import { Pause, Play, StepForward, TriangleAlert } from '@lucide/vue';
import { computed, watch } from 'vue';
import { useHost } from '../host-store';
import { jobs, t, type JobName } from '../jobs';
import { notify } from '../notices';
import IconButton from './IconButton.vue';

/** Pauses, resumes and single-steps one background job. */
const props = defineProps<{ job: JobName }>();
const host = useHost();
const paused = computed(() => host.pulse?.pausedJobs.includes(props.job) ?? false);
const problem = computed(() => host.pulse?.jobProblems[props.job]);
const toggleLabel = computed(() => t(paused.value ? 'resume' : 'pause', { job: t(props.job) }));
const stepLabel = computed(() => t('step', { job: t(props.job) }));

watch(problem, (text) => text && notify(`${t(props.job)}: ${text}`, 'danger'));
</script>

<template>
  <span class="job" :class="{ paused }" role="group" :aria-label="t(job)">
    <TriangleAlert v-if="problem" aria-hidden="true" />
    <span :title="problem ?? t(`${job}Hint`)">{{ t(job) }}</span>
    <IconButton :icon="paused ? Play : Pause" :label="toggleLabel" @click="jobs.setPaused({ job, paused: !paused })" />
    <IconButton :icon="StepForward" :label="stepLabel" @click="jobs.step({ job })" />
  </span>
</template>

<style scoped>
.job {
  display: inline-flex;
  align-items: center;
  padding-left: 8px;
  border-radius: var(--radius);
  background: var(--surface-sunken);
  color: var(--text-muted);
  font-size: 12px;
}
.job > span {
  margin-right: 2px;
}
.paused {
  background: color-mix(in srgb, var(--warning) 16%, transparent);
  color: color-mix(in srgb, var(--warning) 80%, var(--text));
}
.lucide {
  width: 12px;
}
</style>
