import { dequantize, quantize, reshape } from "./conversion.ts";
import { conv, depthwiseConv } from "./convolution.ts";
import { fullyConnected } from "./fully-connected.ts";
import type { Operator } from "./operator.ts";
import { averagePool, maxPool } from "./pooling.ts";
import { softmax } from "./softmax.ts";

export const OPERATORS: ReadonlyMap<string, Operator> = new Map([
  ["AVERAGE_POOL_2D", averagePool],
  ["CONV_2D", conv],
  ["DEPTHWISE_CONV_2D", depthwiseConv],
  ["DEQUANTIZE", dequantize],
  ["FULLY_CONNECTED", fullyConnected],
  ["MAX_POOL_2D", maxPool],
  ["QUANTIZE", quantize],
  ["RESHAPE", reshape],
  ["SOFTMAX", softmax],
]);
