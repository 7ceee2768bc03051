<script>
  import { fade, slide } from "svelte/transition";

  let isOpen = $state(false);
  const report = (text) => navigator.sendBeacon("/api/events", text);
</script>

<svelte:document onvisibilitychange={() => report(document.visibilityState)} />

<button id="open" onclick={() => (isOpen = true)}>Kettles</button>
{#if isOpen}
  <div in:slide={{ duration: 100 }} out:fade={{ duration: 100 }} onintroend={() => report("shown")} onoutroend={() => report("gone")}>
    {#await fetch("/api/products").then((response) => response.json()) then products}
      {#each products as { id, name } (id)}
        <button id="buy" onclick={() => (report(`buy ${id}`), (isOpen = false))}>{name}</button>
      {/each}
    {/await}
  </div>
{/if}
