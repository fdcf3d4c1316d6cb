/** Estimated device time by call stack. */

export interface ProfileFrame {
  readonly name: string;
  /** The source file, or else the module's. Empty for a host function. */
  readonly file: string;
  /** From 1, or 0 if it is unknown. */
  readonly line: number;
}

export interface ProfileNode {
  readonly id: number;
  readonly frame: ProfileFrame;
  readonly children: Map<ProfileFrame, ProfileNode>;
  selfMicros: number;
}

export interface FunctionCost extends ProfileFrame {
  /** In its own code, and with all that it calls. */
  readonly selfMicros: number;
  readonly totalMicros: number;
}

export class Profile {
  readonly nodes: ProfileNode[] = [];
  readonly root: ProfileNode;
  /** In order. Each stands for that much time. */
  readonly samples: { readonly node: ProfileNode; readonly micros: number }[] = [];
  totalMicros = 0;

  constructor() {
    this.root = this.addNode({ name: "(root)", file: "", line: 0 });
  }

  /** `stack` is outermost first. Frames are compared by identity. */
  add(stack: readonly ProfileFrame[], micros: number): void {
    let node = this.root;
    for (const frame of stack) {
      const child = node.children.get(frame) ?? this.addNode(frame);
      node.children.set(frame, child);
      node = child;
    }
    node.selfMicros += micros;
    this.totalMicros += micros;
    this.samples.push({ node, micros });
  }

  /** The costliest first, by their own time. Recursion counts once in a total. */
  functions(): FunctionCost[] {
    const costs = new Map<ProfileFrame, { selfMicros: number; totalMicros: number }>();
    const open = new Set<ProfileFrame>();
    const visit = ({ frame, selfMicros, children }: ProfileNode): number => {
      const isOutermost = !open.has(frame);
      open.add(frame);
      const total = [...children.values()].reduce((sum, child) => sum + visit(child), selfMicros);
      if (isOutermost) open.delete(frame);
      const cost = costs.get(frame) ?? { selfMicros: 0, totalMicros: 0 };
      costs.set(frame, {
        selfMicros: cost.selfMicros + selfMicros,
        totalMicros: cost.totalMicros + (isOutermost ? total : 0),
      });
      return total;
    };
    for (const child of this.root.children.values()) visit(child);
    return [...costs]
      .map(([frame, cost]) => ({ ...frame, ...cost }))
      .sort((a, b) => b.selfMicros - a.selfMicros);
  }

  private addNode(frame: ProfileFrame): ProfileNode {
    const node = { id: this.nodes.length + 1, frame, children: new Map(), selfMicros: 0 };
    this.nodes.push(node);
    return node;
  }
}
