/** Users, logins, API keys and the audit log. */
package tributary.node.internal.access;
