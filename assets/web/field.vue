<!-- A labelled native select or text box. A box reports its text when it is left, not at every key. -->
<template>
  <label class="labelled">
    <span>{{ label }}</span>
    <select v-if="options.length" class="field" :aria-label="label" v-model="value">
      <option v-for="[key, text] in options" :key="key" :value="key">{{ text }}</option>
    </select>
    <input v-else class="field" type="text" maxlength="2000" :placeholder="placeholder"
      :value="draft === null ? value : draft" @input="draft = $event.target.value" @change="report" @blur="report" />
  </label>
</template>

<script>
module.exports = {
  // With `v-model.lazy`, any message from the server would erase what is being typed.
  data: () => ({ draft: null }),
  methods: {
    report() {
      if (this.draft !== null) [this.value, this.draft] = [this.draft, null];
    },
  },
};
</script>
