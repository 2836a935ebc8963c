// A print shop does one order an hour, while orders arrive and are cancelled. It quotes each newcomer
// what it would take to get in.
//   deno run examples/live_worker.ts

import { LivePlan } from "../live.ts";

interface Order {
  readonly name: string;
  readonly arrives: number;
  readonly due: number;
  readonly price: number;
  readonly cancelledAt?: number;
}

const orders: Order[] = [
  { name: "posters", arrives: 9, due: 11, price: 60 },
  { name: "menus", arrives: 9, due: 12, price: 45, cancelledAt: 11 },
  { name: "cards", arrives: 9, due: 12, price: 30 },
  { name: "tickets", arrives: 10, due: 11, price: 80 },
  { name: "flyers", arrives: 10, due: 11, price: 20 },
  { name: "banners", arrives: 11, due: 14, price: 65 },
];

const plan = new LivePlan<Order>({
  deadline: (order) => order.due,
  weight: (order) => order.price,
  start: 9,
});

let earned = 0;
for (let hour = 9; hour < 14; hour++) {
  const say = (text: string) => console.log(`${String(hour).padStart(2)}:00  ${text}`);

  for (const order of plan.advance(hour)) say(`${order.name} has run out of time`);

  for (const order of orders.filter(({ cancelledAt }) => cancelledAt === hour)) {
    const heir = plan.remove(order);
    say(`${order.name} is cancelled${heir ? `, so ${heir.name} is back in` : ""}`);
  }

  for (const order of orders.filter(({ arrives }) => arrives === hour)) {
    say(`${order.name} offers ${order.price}: more than ${plan.needs(order.due)} would get in`);
    const late = plan.add(order);
    if (late) say(`${late.name} is out, for now`);
  }

  const slot = plan.take();
  if (slot) say(`printing ${slot.job.name}`);
  earned += slot?.job.price ?? 0;
}
console.log(`Earned ${earned}`);
