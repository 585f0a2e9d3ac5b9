namespace java dev.splatrpc.benchmarks.thrift

struct Item {
  1: i64 id
  2: string customer
  3: string product
  4: i32 quantity
  5: double price
  6: bool paid
  7: list<string> tags
}

enum Status { BOOKED, COLLECTED, IN_TRANSIT, DELIVERED, RETURNED }

enum Handling { ORDINARY, FRAGILE, CHILLED }

struct Point {
  1: double latitude
  2: double longitude
}

struct Address {
  1: string street
  2: string city
  3: optional Point position
}

struct Party {
  1: string name
  2: optional string email
  3: Address address
}

struct Parcel {
  1: string contents
  2: i32 grams
  3: Handling handling
  4: optional i64 insuredCents
}

struct Shipment {
  1: string reference
  2: Status status
  3: i64 bookedAt
  4: Party sender
  5: Party recipient
  6: list<Parcel> parcels
  7: map<string, string> labels
  8: map<string, i32> charges
  9: optional string note
}

service Bench {
  i32 add(1: i32 a, 2: i32 b)
  list<Item> echo(1: list<Item> orders)
  list<Shipment> echoVaried(1: list<Shipment> shipments)
  binary echoBytes(1: binary content)
}
