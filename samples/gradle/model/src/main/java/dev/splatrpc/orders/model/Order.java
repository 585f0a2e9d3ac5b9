package dev.splatrpc.orders.model;

import com.fasterxml.jackson.annotation.JsonIgnore;

/** Something that a customer asks for. */
public final class Order {
  private String item = "tea";
  private int quantity = 1;
  @JsonIgnore private int margin;

  public String getItem() {
    return item;
  }

  public void setItem(String item) {
    this.item = item;
  }

  public int getQuantity() {
    return quantity;
  }

  public void setQuantity(int quantity) {
    this.quantity = quantity;
  }

  public int getMargin() {
    return margin;
  }

  public void setMargin(int margin) {
    this.margin = margin;
  }
}
