package dev.splatrpc;

/**
 * One method that a server would serve, where, and what stands before it.
 *
 * @param hosted whether the path is that of a {@link HostedEndpoint}, and not on the server's port
 * @param signature the method's; a fallback's has the name {@code *}
 * @param authenticated whether its endpoint has an {@link Authenticator}
 * @param guarded whether it has a guard, or declares a permission
 */
public record Exposure(
    String path, boolean hosted, Signature<?> signature, boolean authenticated, boolean guarded) {}
