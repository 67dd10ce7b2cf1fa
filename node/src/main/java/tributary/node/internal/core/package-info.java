/** What a feature is given: settings, routes, events, metrics, problems and services. */
package tributary.node.internal.core;
