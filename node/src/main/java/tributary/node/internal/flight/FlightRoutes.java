package tributary.node.internal.flight;

import static tributary.node.internal.api.Access.OPERATOR;
import static tributary.node.internal.api.Access.VIEWER;

import akka.http.javadsl.model.ContentTypes;
import akka.http.javadsl.model.HttpEntities;
import akka.http.javadsl.model.HttpResponse;
import akka.stream.ActorAttributes;
import akka.stream.javadsl.Source;
import akka.stream.javadsl.StreamConverters;
import akka.util.ByteString;
import java.io.IOException;
import java.util.List;
import tributary.media.internal.flightlog.FlightCsv;
import tributary.media.internal.flightlog.FlightGpx;
import tributary.media.internal.flightlog.FlightLog;
import tributary.media.internal.flightlog.FlightLogs;
import tributary.media.internal.flightlog.FlightReview;
import tributary.media.internal.flightlog.FlightReviewer;
import tributary.media.internal.flightlog.FlightSummary;
import tributary.node.internal.api.ApiException;
import tributary.node.internal.api.Call;
import tributary.node.internal.api.Endpoint;
import tributary.node.internal.api.Reply;

/** The routes under {@code /flights}. */
final class FlightRoutes {
    private static final String FLIGHTS = Endpoint.API + "/flights";
    private static final String FLIGHT = FLIGHTS + "/{id}";
    private static final String CSV = "text/csv";
    private static final String GPX = "application/gpx+xml";
    private static final String TLOG = "application/octet-stream";
    private static final int ROWS_PER_CHUNK = 100;

    record FlightList(List<FlightSummary> flights) {}

    private final FlightLogs logs;

    FlightRoutes(FlightLogs logs) {
        this.logs = logs;
    }

    List<Endpoint> endpoints() {
        return List.of(
                Endpoint.get(FLIGHTS, VIEWER, "The logged flights, newest first", call -> new FlightList(logs.list()))
                        .returns(FlightList.class),
                Endpoint.get(
                                FLIGHT,
                                VIEWER,
                                "A flight's losses, sources, events and track",
                                call -> FlightReviewer.review(named(call)))
                        .returns(FlightReview.class),
                Endpoint.get(FLIGHT + "/csv", VIEWER, "A flight's figures, a row for each second", this::csv)
                        .returns(CSV),
                Endpoint.get(FLIGHT + "/gpx", VIEWER, "A flight's track and events", this::gpx)
                        .returns(GPX),
                Endpoint.get(FLIGHT + "/tlog", VIEWER, "A flight's MAVLink, in both directions", this::tlog)
                        .returns(TLOG),
                Endpoint.delete(FLIGHT, OPERATOR, "Delete a flight's log", this::delete)
                        .status(204));
    }

    private Reply csv(Call call) throws IOException {
        FlightCsv csv = new FlightCsv(named(call));
        Source<ByteString, ?> chunks = StreamConverters.fromJavaStream(csv::lines)
                .grouped(ROWS_PER_CHUNK)
                .map(rows -> ByteString.fromString(String.join("", rows)))
                .async(ActorAttributes.IODispatcher().dispatcher());
        Reply reply = Reply.of(
                HttpResponse.create().withEntity(HttpEntities.createChunked(ContentTypes.TEXT_CSV_UTF8, chunks)));
        return download(reply, call, "csv");
    }

    private Reply gpx(Call call) throws IOException {
        return download(Reply.bytes(200, GPX, FlightGpx.of(FlightReviewer.review(named(call)))), call, "gpx");
    }

    private Reply tlog(Call call) throws IOException {
        FlightLog log = named(call);
        if (!log.summary().hasTlog()) {
            throw ApiException.notFound("no MAVLink came during this flight");
        }
        return download(Reply.file(TLOG, log.tlog()), call, "tlog");
    }

    private Reply delete(Call call) throws IOException {
        if (!logs.delete(call.path("id"))) {
            throw noSuchFlight();
        }
        return Reply.noContent();
    }

    private FlightLog named(Call call) {
        return logs.find(call.path("id")).orElseThrow(FlightRoutes::noSuchFlight);
    }

    /** Only a flight that was found gets here, and its id is digits. */
    private static Reply download(Reply reply, Call call, String extension) {
        return reply.withHeader(
                "Content-Disposition", "attachment; filename=\"flight-" + call.path("id") + "." + extension + "\"");
    }

    private static ApiException noSuchFlight() {
        return ApiException.notFound("there is no such flight");
    }
}
