<script setup lang="ts">
import type { LockHolder } from '../../../engine/inspect/locks';
import { CONNECTION_NAMES } from '../../shared/connections';
import { formatCount } from '../../shared/format';
import AddressLink from '../../shared/widgets/AddressLink.vue';
import ConnectionChip from '../../shared/widgets/ConnectionChip.vue';
import { t } from './messages';
import { reasonSentence } from './sentences';

defineProps<{ holder: LockHolder; picked: boolean }>();
</script>

<template>
  <div class="card stack" :class="{ picked }" :data-holder="holder.name">
    <div class="row">
      <AddressLink
        v-if="CONNECTION_NAMES.includes(holder.name)"
        :to="{ view: 'console', connection: holder.name }"
        :title="t('showHolder', { name: holder.name })"
      >
        <ConnectionChip :name="holder.name" />
      </AddressLink>
      <ConnectionChip v-else :name="holder.name" />
      <AddressLink v-if="holder.trxId" :to="{ view: 'undo', trx: holder.trxId }">{{
        t('trx', { id: holder.trxId })
      }}</AddressLink>
      <span v-else class="faint">{{ t('noId') }}</span>
      <span v-if="holder.waiting" class="badge warning">{{ t('waiting') }}</span>
      <span class="grow numeric muted">{{
        t('recordLocks', { n: holder.recordLocks, count: formatCount(holder.recordLocks) })
      }}</span>
    </div>
    <code v-if="holder.statement" class="ellipsis" :title="holder.statement">{{ holder.statement }}</code>
    <div class="row tables">
      <span
        v-for="(lock, at) in holder.tableLocks"
        :key="at"
        class="badge mono"
        :class="{ warning: lock.waiting }"
        :title="reasonSentence(lock)"
      >
        {{ lock.mode }} {{ lock.table }}
      </span>
    </div>
    <p class="faint" :title="t('weightHint')">
      {{
        t('weight', {
          weight: holder.undoRecords + holder.lockStructures,
          undo: holder.undoRecords,
          locks: holder.lockStructures,
        })
      }}
    </p>
    <p v-if="holder.undoRecords > holder.recordLocks" class="faint">{{ t('implicit') }}</p>
  </div>
</template>

<style scoped>
.stack {
  gap: 5px;
}
.picked {
  border-color: var(--accent);
}
.tables {
  flex-wrap: wrap;
  gap: 4px;
}
p {
  font-size: 12px;
}
</style>
