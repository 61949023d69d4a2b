import clutchcalc.ApiClient;
import clutchcalc.ApiException;
import clutchcalc.api.CalculationsApi;
import clutchcalc.api.JobsApi;
import clutchcalc.api.ReportsApi;
import clutchcalc.model.*;
import java.nio.file.Files;
import java.util.List;

/** A rating, an error, a report and a job, through the client of `clients/generate java FOLDER`. Run with -ea. */
public class Example {
    static SafetyOverrunningRequest clutch(int ballCount) {
        return new SafetyOverrunningRequest()
                .ballCircleDiameterMm(58.0)
                .ballDiameterMm(9.128)
                .ballCount(ballCount)
                .grooveAngleDeg(30.0)
                .speedRpm(1500.0)
                .friction(0.1)
                .springForceN(50.0)
                .springRateNPerMm(20.0);
    }

    public static void main(String[] arguments) throws Exception {
        ApiClient client = new ApiClient();
        client.updateBaseUri(System.getenv().getOrDefault("CLUTCHCALC_URL", "http://127.0.0.1:8000"));
        String key = System.getenv().getOrDefault("CLUTCHCALC_API_KEY", "unused");
        client.setRequestInterceptor(request -> request.header("Authorization", "Bearer " + key));
        CalculationsApi calculations = new CalculationsApi(client);

        calculations.listCalculations().getItems().forEach(item -> System.out.print(item.getName() + " "));

        double tripTorque = calculations.safetyOverrunning(clutch(8)).getTripTorqueNm();
        System.out.printf("%nTrips at %.3f Nm%n", tripTorque);

        try {
            calculations.safetyOverrunning(clutch(100));
            throw new AssertionError("A hundred balls cannot fit.");
        } catch (ApiException refusal) {
            ProblemDetails problem = client.getObjectMapper().readValue(refusal.getResponseBody(), ProblemDetails.class);
            assert problem.getCode().equals("balls_overlap") : problem;
            System.out.println(problem.getErrors().get(0).getPointer() + ": " + problem.getDetail());
        }

        var report = new ReportsApi(client)
                .safetyOverrunningReport(clutch(8), "pdf", null, null, null, null, null, null, null, null, null);
        assert new String(Files.readAllBytes(report.toPath()), 0, 4).equals("%PDF");

        JobsApi jobs = new JobsApi(client);
        SweepRequest sweep = new SweepRequest()
                .base(new StudyBase().safetyOverrunning(clutch(8)))
                .addVaryItem(new SweepAxis().field("ball_count").values(List.of(8.0, 100.0)))
                .addOutputsItem("trip_torque_nm");
        Job job = jobs.submitSweep(sweep, "Groove angles", null, null, "wait=30");
        while (job.getFinishedAt() == null) {
            Thread.sleep(500);
            job = jobs.getJob(job.getId(), "wait=30");
        }
        List<Double> torques = jobs.getSweepResult(job.getId()).getColumns().get(1).getValues();
        assert Math.abs(torques.get(0) - tripTorque) < 1e-9 && torques.get(1) == null : torques;
        System.out.println("The job " + job.getStatus() + " at " + job.getFinishedAt());
    }
}
