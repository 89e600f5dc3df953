<script setup lang="ts">
import { FileInput } from '@lucide/vue';
import { useHost } from '../../shared/host-store';
import { t } from './messages';
import { useTransfer } from './store';

const host = useHost();
const store = useTransfer();
</script>

<template>
  <button v-if="host.running" class="quiet" :title="t('importHint')" @click="store.chooseImport({})">
    <FileInput aria-hidden="true" />{{ t('importMenu') }}
  </button>
</template>
