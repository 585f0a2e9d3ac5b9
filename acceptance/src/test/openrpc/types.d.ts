/** Integers that a double would round are BigInts. */
export type Json = null | boolean | number | bigint | string | Json[] | JsonObject;
export type JsonObject = { [name: string]: Json };

/** A value as it is sent, and what the server should then have: defaults in, secrets out. */
export interface Value<T = Json> {
  sent: T;
  meant: T;
}

export interface Schema {
  $ref?: string;
  title?: string;
  type?: string;
  const?: Json;
  enum?: Json[];
  default?: Json;
  anyOf?: Schema[];
  oneOf?: Schema[];
  allOf?: Schema[];
  minimum?: number | bigint;
  maximum?: number | bigint;
  format?: string;
  pattern?: string;
  examples?: string[];
  items?: Schema | Schema[] | true;
  properties?: Record<string, Schema>;
  patternProperties?: Record<string, Schema>;
  additionalProperties?: Schema;
  propertyNames?: Schema;
  required?: string[];
  readOnly?: boolean;
  writeOnly?: boolean;
  "x-format"?: string;
  "x-stream"?: boolean;
}

export interface Descriptor {
  name: string;
  required?: boolean;
  schema: Schema;
}

export interface Method {
  name: string;
  paramStructure?: "by-name" | "by-position" | "either";
  params: Descriptor[];
  result?: Descriptor;
  errors?: { code: number; data: Schema }[];
  "x-exactly-one"?: string[][];
}

export interface Document {
  methods: Method[];
  components: { schemas: Record<string, Schema> };
}

export interface Call {
  params: Json;
  meant: JsonObject;
}

export interface Answer {
  result?: Json;
  error?: { code: number; data?: Json };
}
