// What one would write without punctual: lines, `JSON.parse` and a heap of objects.
// Reads jobs in deadline order from standard input, and prints the one-machine schedule.

interface Entry {
  weight: number;
  position: number;
  line: string;
}

const heap: Entry[] = [];
const isLower = (a: Entry, b: Entry) =>
  a.weight < b.weight || (a.weight === b.weight && a.position > b.position);

function push(entry: Entry): void {
  let at = heap.length;
  for (; at > 0 && isLower(entry, heap[at - 1 >> 1]); at = at - 1 >> 1) {
    heap[at] = heap[at - 1 >> 1];
  }
  heap[at] = entry;
}

function replaceTop(entry: Entry): void {
  let at = 0;
  for (let child = 1; child < heap.length; child = 2 * at + 1) {
    if (child + 1 < heap.length && isLower(heap[child + 1], heap[child])) child++;
    if (isLower(entry, heap[child])) break;
    heap[at] = heap[child];
    at = child;
  }
  heap[at] = entry;
}

let position = 0, rest = "";
for await (const text of Deno.stdin.readable.pipeThrough(new TextDecoderStream())) {
  const lines = (rest + text).split("\n");
  rest = lines.pop()!;
  for (const line of lines) {
    const { deadline, weight } = JSON.parse(line), entry = { weight, position: position++, line };
    if (heap.length < deadline) push(entry);
    else if (heap.length > 0 && isLower(heap[0], entry)) replaceTop(entry);
  }
}

const lines = heap.sort((a, b) => a.position - b.position)
  .map(({ line }, slot) => `{"start":${slot},"end":${slot + 1},"machine":1,"job":${line}}\n`);
await new Response(lines.join("")).body!.pipeTo(Deno.stdout.writable);
