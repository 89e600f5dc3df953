<script setup lang="ts">
import { Database } from '@lucide/vue';
import { runCommand } from '../shared/commands';
import { workspace } from '../shared/host-store';
import EmptyState from '../shared/widgets/EmptyState.vue';
import { t } from './messages';
</script>

<template>
  <EmptyState class="appear-late" :icon="Database" :title="t('welcome')" :hint="t('welcomeHint')">
    <button class="primary" @click="workspace.openSample()">{{ t('openSample') }}</button>
    <button @click="runCommand('newDirectory')">{{ t('newDirectory') }}</button>
    <button @click="runCommand('openDirectory')">{{ t('openDirectory') }}</button>
  </EmptyState>
</template>
