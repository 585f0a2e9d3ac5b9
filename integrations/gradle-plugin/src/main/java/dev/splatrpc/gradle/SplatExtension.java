package dev.splatrpc.gradle;

import org.gradle.api.file.DirectoryProperty;
import org.gradle.api.file.RegularFileProperty;
import org.gradle.api.provider.ListProperty;
import org.gradle.api.provider.Property;

/**
 * The {@code splat} block of a build script. Its settings cover the main sources, and not the
 * tests.
 *
 * <pre>{@code
 * splat {
 *     clients = listOf("python", "typescript")
 *     contract = file("contract.openrpc.json")
 * }
 * }</pre>
 */
public interface SplatExtension {
  /**
   * Returns the languages to write clients in: {@code python}, {@code typescript}, or by default
   * none.
   */
  ListProperty<String> getClients();

  /** Returns the folder of the clients, which is {@code build/splat/clients} by default. */
  DirectoryProperty getClientsDir();

  /**
   * Returns the name to publish the clients under. With one, they get a {@code pyproject.toml} or a
   * {@code package.json}.
   */
  Property<String> getClientsName();

  /** Returns the version to publish them as, which is the project's by default. */
  Property<String> getClientsVersion();

  /**
   * Returns the contract file, of which there is none by default. A build with {@code
   * -Psplat.contract.accept=true} writes it, and any other fails on a change that would break it.
   */
  RegularFileProperty getContract();
}
