<script setup lang="ts">
import './lock-marks.css';
import { t } from './messages';
</script>

<template>
  <div class="legend row muted">
    <span class="lock-mark on-record">X</span><span class="lock-mark on-record S">S</span>{{ t('legendRecord') }}
    <span class="lock-mark on-gap" />{{ t('legendGap') }} <span class="lock-mark on-record asked" />{{
      t('legendWaiting')
    }}
    <span class="lock-mark on-gap asked">▼</span>{{ t('legendInsert') }}
  </div>
</template>

<style scoped>
.legend {
  --tone: var(--grey);
  gap: 4px;
  font-size: 12px;
  white-space: nowrap;
}
.legend .lock-mark {
  width: 20px;
  height: 15px;
}
.lock-mark:not(.S) {
  margin-left: 8px;
}
</style>
