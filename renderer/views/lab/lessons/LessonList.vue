<script setup lang="ts">
import { RovingFocusGroup, RovingFocusItem } from 'reka-ui';
import SidebarSection from '../../../shared/widgets/SidebarSection.vue';
import { localized, t } from './messages';
import { useLessons } from './store';

const store = useLessons();
</script>

<template>
  <SidebarSection :title="t('title')">
    <RovingFocusGroup orientation="vertical">
      <RovingFocusItem
        v-for="({ id, title }, at) in store.lessons"
        :key="id"
        as="button"
        class="list-item"
        :aria-pressed="store.playback?.source === id"
        :title="localized(title)"
        @click="store.begin(id)"
      >
        <span class="number faint numeric">{{ at + 1 }}</span><span class="ellipsis">{{ localized(title) }}</span>
      </RovingFocusItem>
    </RovingFocusGroup>
  </SidebarSection>
</template>

<style scoped>
.number {
  flex: none;
  width: 16px;
}
</style>
