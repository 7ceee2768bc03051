export const money = (cents) => `$${(cents / 100).toFixed(2)}`;

export async function load(path) {
  const response = await fetch(path);
  if (!response.ok) throw response;
  return response.json();
}
