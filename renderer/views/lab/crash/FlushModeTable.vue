<script setup lang="ts">
import { Play } from '@lucide/vue';
import { computed } from 'vue';
import { t } from './messages';
import { useCrashLab } from './store';

const KINDS = ['kill', 'power-cut'] as const;

defineProps<{ pointed: boolean }>();
const lab = useCrashLab();
const rows = computed(() =>
  ([1, 2, 0] as const).map((mode) => ({
    mode,
    outcomes: KINDS.map((wanted) =>
      lab.comparison.find(({ flushMode, kind }) => flushMode === mode && kind === wanted),
    ),
  })),
);
</script>

<template>
  <section class="card stack" :class="{ pointed }" :aria-label="t('flushModes')">
    <div class="row">
      <div class="grow">
        <h3>{{ t('flushModes') }}</h3>
        <p class="muted">{{ t('flushModesHint') }}</p>
      </div>
      <button :disabled="lab.comparing" @click="lab.compare"><Play />{{ t('compare') }}</button>
    </div>
    <table v-if="lab.comparing || lab.comparison.length > 0" class="plain">
      <thead>
        <tr>
          <th>innodb_flush_log_at_trx_commit</th>
          <th v-for="kind in KINDS" :key="kind">{{ t(`${kind}Action`) }}</th>
          <th class="numeric">{{ t('syncs') }}</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ mode, outcomes } in rows" :key="mode">
          <td>{{ t(`mode${mode}`) }}</td>
          <td v-for="(outcome, at) in outcomes" :key="at">
            <span v-if="outcome" class="badge" :class="outcome.lost > 0 ? 'danger' : 'ok'">{{
              t(outcome.lost > 0 ? 'lostOf' : 'noneLostOf', { ...outcome })
            }}</span>
            <progress v-else-if="lab.comparing" />
          </td>
          <td class="numeric mono">{{ outcomes[0]?.logSyncs }}</td>
        </tr>
      </tbody>
    </table>
  </section>
</template>
